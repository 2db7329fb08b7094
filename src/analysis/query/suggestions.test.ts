import { expect, test, vi } from 'vitest';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { completed, completionAt } from './completion';
import { MAX_SUGGESTIONS, suggestionsFor } from './suggestions';
import { drawShop } from './testing/shop';
import { MAX_SAMPLED_SPANS } from './vocabulary';

const shop = await openTrace(drawShop());

/** `‸` is the caret. */
async function suggest(marked, trace = shop, pace = undefined) {
  const text = marked.replace('‸', '');
  const completion = completionAt(text, marked.indexOf('‸'));
  const list = completion ? await suggestionsFor(trace, completion.wanted, pace) : [];
  const results = list.map(({ spelling }) => completed(text, completion, spelling));
  return { list, results: results.map(({ text, caret }) => `${text.slice(0, caret)}‸${text.slice(caret)}`) };
}

test.for([
  ['se‸', ['service=‸', 'self>‸']],
  ['a -(STATUS‸)', ['a -(http.status_code=‸)']],
  ['na‸', ['name=‸', '"name"=‸']],
  ['reg‸', ['region=‸']],
  ['lev‸', ['level=‸']],
  ['a or‸', ['a order.id=‸', 'a error=‸', 'a "error"=‸']],
  ['ht‸t>=500', ['http.status_code‸>=500']],
  ['service=a‸', ['service=cart ‸', 'service=payment ‸', 'service=gateway ‸', 'service=mail ‸']],
  ['(service=we‸) b', ['(service=web‸) b']],
  ['name="Get‸', ['name=GetCart ‸']],
  ['"name"=‸', ['"name"=alice ‸', '"name"=* ‸']],
  ['version=1‸', ['version="1.10" ‸', 'version=1.1 ‸']],
  ['kind=s‸', ['kind=server ‸']],
  ['error=‸ a=1', ['error=true‸ a=1', 'error=false‸ a=1']],
  ['duration>25‸', ['duration>25ms ‸', 'duration>25s ‸', 'duration>25us ‸']],
  ['finding=err‸', ['finding=errors ‸']],
  ['unknown=‸', []],
  ['(a)‸', []],
])('completes %s', async ([marked, results]) => expect((await suggest(marked)).results).toEqual(results));

test('starts with the fields, and counts spans', async () => {
  const { list } = await suggest('a=1 ‸');
  expect(list[0]).toEqual({ spelling: 'service', note: 'the service' });
  expect(list[8]).toEqual({ spelling: 'span.kind', note: '7 spans' });
  expect((await suggest('service=‸')).list[0]).toEqual({ spelling: 'web', note: '3 spans' });
});

test('reads a bounded sample of a large trace that holds its rare spans, and then gives no counts', async () => {
  const odd = { 5001: 'rare 1-2 rare.key=1', 7001: 'op 1-2 error=true failure.key=1' };
  const children = Array.from({ length: 20_000 }, (_, at) => `  db: ${odd[at] ?? `op 1-2 n=${at}`}`);
  const trace = await drawTrace(['web: root 0-9', ...children].join('\n'));
  const pace = vi.fn();
  expect((await suggest('.key‸', trace, pace)).list).toEqual([
    { spelling: 'rare.key', note: '' },
    { spelling: 'failure.key', note: '' },
  ]);
  expect((await suggest('n=‸', trace, pace)).list).toHaveLength(MAX_SUGGESTIONS);
  expect(pace.mock.calls.length).toBeLessThanOrEqual(MAX_SAMPLED_SPANS);
});
