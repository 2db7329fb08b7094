import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { keyColumn } from '../attributes/attributeColumn';
import { unpaced } from '../common/pacing';
import { carryMatches } from './carryMatches';
import { evaluateQuery } from './evaluate';
import { compareNumbers } from './numbers';
import { parseQuery } from './parse';
import { drawShop, matchingNames } from './testing/shop';

const ALL = 'checkout call GetCart SELECT render Charge POST send';

const CASES = Object.entries({
  '': ALL,
  'service=cart': 'GetCart SELECT',
  'service=Cart': '',
  'service~AY': 'Charge POST',
  'service!=web': 'GetCart SELECT Charge POST send',
  'service.name=mail': 'send',
  'name=call': 'call',
  'name!~e': 'call POST',
  '"name"=alice': 'checkout',
  'kind=CLIENT': 'call SELECT POST',
  'kind=internal': 'render Charge',
  'kind=unspecified': 'render',
  'kind!=internal kind!=client': 'checkout GetCart send',
  'duration>200ms': 'checkout Charge POST',
  'duration >= 0.2s': 'checkout call Charge POST',
  'duration=100000us': 'render send',
  'duration<100ms1ns': 'render send',
  'duration!=100ms duration<=180ms': 'GetCart SELECT',
  'self=100ms': 'checkout render Charge send',
  'self<100ms': 'call GetCart',
  'error=true': 'Charge POST',
  'error!=false': 'Charge POST',
  '"error"=false': 'send',
  'critical=false': 'render send',
  'finding=errors': 'POST',
  'finding!=errors error=true': 'Charge',
  'http.status_code>=404': 'call Charge',
  'http.status_code>99': 'checkout call Charge',
  'http.status_code=502.0': 'Charge',
  'http.status_code!=200': 'call Charge',
  '-http.status_code=200': 'call GetCart SELECT render Charge POST send',
  'http.status_code=*': 'checkout call Charge',
  'http.status_code="*"': '',
  'ratio<.6 ratio>=5e-1': 'render',
  'url>0': '',
  'url=/cart?id=7': 'call',
  'order.id=9007199254740993': 'POST',
  'order.id<9007199254740993': 'send',
  'version=1.1': 'checkout GetCart',
  'version="1.1"': 'GetCart',
  'day>"2026-02-28"': 'render',
  'note="Said \\"no\\"\\nTwice"': 'Charge',
  'note~\'"NO"\'': 'Charge',
  'region=eu-west': 'GetCart SELECT',
  'level=error': 'POST',
  'level!=info': 'POST',
  'event=Timeout': 'POST',
  'try=2': 'POST',
  'try!=2': '',
  cart: 'call GetCart SELECT',
  timeout: 'POST',
  'EU-WEST': 'GetCart SELECT',
  '"system=postgres"': 'SELECT',
  '0000000000000005': 'render',
  '-cart -web': 'Charge POST send',
  'service=cart OR error=true kind=client': 'GetCart SELECT POST',
  '(service=cart or error=true) and kind=client': 'SELECT POST',
  '-(service=web || service=cart) && NOT error=true': 'send',
  '--error=true': 'Charge POST',
  '!error=false': 'Charge POST',
});

const shop = await openTrace(drawShop());
const shopInOtlp = await openTrace([...exportOtlp([shop])].join(''));

test.for(CASES)('%j', async ([query, names]) => {
  expect(await matchingNames(shop, query)).toBe(names);
  expect(await matchingNames(shopInOtlp, query)).toBe(names);
});

test('marks the ancestors of matches, and leaves out spans that are not candidates', async () => {
  const query = parseQuery('kind=client');
  expect([...(await evaluateQuery(shop, query))]).toEqual([2, 1, 2, 1, 0, 2, 1, 0]);
  const candidates = Uint8Array.of(1, 1, 0, 0, 1, 0, 0, 1);
  expect([...(await evaluateQuery(shop, query, unpaced, candidates))]).toEqual([2, 1, 0, 0, 0, 0, 0, 0]);
});

test('any mix of AND, OR and NOT gives what the sets of its terms give', async () => {
  const all = ALL.split(' ');
  const terms = CASES.filter(([query]) => query).map(([query, names]) => [`(${query})`, names.split(' ')]);
  const { expression } = fc.letrec((tie) => {
    const joined = (word, keeps) =>
      fc
        .tuple(tie('expression'), tie('expression'))
        .map(([a, b]) => [`(${a[0]}${word}${b[0]})`, all.filter((n) => keeps(a[1].includes(n), b[1].includes(n)))]);
    const negated = tie('expression').map(([text, names]) => [`-${text}`, all.filter((n) => !names.includes(n))]);
    const [and, or] = [joined(' ', (a, b) => a && b), joined(' OR ', (a, b) => a || b)];
    return { expression: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...terms), and, or, negated) };
  });
  const agrees = fc.asyncProperty(expression, async ([text, names]) => {
    expect(await matchingNames(await openTrace(drawShop()), text)).toBe(names.join(' '));
  });
  await fc.assert(agrees, { seed: 6, numRuns: 150 });
});

test('numbers compare as their exact values do', () => {
  const spell = (units, shift) => (shift === 0 ? `${units}` : `${units}${'0'.repeat(shift)}.0e-${shift}`);
  const [big, near, shift] = [fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.bigInt(-2n, 2n), fc.nat(400)];
  const agrees = fc.property(big, near, shift, shift, (a, step, aShift, bShift) => {
    expect(Math.sign(compareNumbers(spell(a + step, aShift), spell(a, bShift))) + 0).toBe(Math.sign(Number(step)));
  });
  fc.assert(agrees, { seed: 6, numRuns: 500 });
  expect([compareNumbers('-0', '0.0'), compareNumbers('1e999', '2e998'), compareNumbers('0', '1e-999')]).toEqual([
    0, 1, -1,
  ]);
});

describe('on many spans', () => {
  const tags = (at) => (at % 3 === 0 ? `url=/items/${at}` : at % 3 === 1 ? 'url=/cart' : `other=/ITEMS/${at}`);
  const children = Array.from({ length: 3000 }, (_, at) => `  s${at % 100}: op ${at}-${at + 1} ${tags(at)}`);
  const draw = () => drawTrace(['web: root 0-9000', ...children].join('\n'));
  const count = async (trace, text) => (await matchingNames(trace, text)).split(' ').length;

  test('attributes are read only of the spans that the table leaves undecided', async () => {
    const trace = await draw();
    expect(await count(trace, 'url~items service=s7')).toBe(10);
    expect((await keyColumn(trace, 'url', new Uint8Array(3001), unpaced)).texts).toHaveLength(11);
  });

  test('text is found under any key, also once one key has had it often', async () => {
    expect(await count(await draw(), '/items/')).toBe(2000);
  });

  test.for(['duration>0', 'url=*', 'items'])('%s can be canceled part way', async (text) => {
    const pace = vi.fn().mockRejectedValue(new Error('cancelled'));
    await expect(evaluateQuery(await draw(), parseQuery(text), pace)).rejects.toThrow('cancelled');
    expect(pace.mock.calls).toEqual([[1024, 3001]]);
  });
});

test('matches are carried over to a trace that has grown', async () => {
  const drawn = drawShop();
  const earlier = await openTrace({ ...drawn, spans: drawn.spans.toSpliced(1, 3) });
  const matches = await evaluateQuery(earlier, parseQuery('name=POST'));
  expect([...carryMatches(earlier.table, matches, shop.table)]).toEqual([2, 0, 0, 0, 0, 2, 1, 0]);
});
