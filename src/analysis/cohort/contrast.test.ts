import { describe, expect, test } from 'vitest';
import { sampleTraces } from '../../cli/samples/sampleTraces';
import { spanIdOfLine } from '../../trace/testing/drawTrace';
import { logChance } from './fisher';
import { rootsOf, tracesOfRoot, usualRoot } from './selection';
import { cohortOf, contrastOf, shopTraces } from './testing/shop';

const SLOW = { timeout: 300_000 };

const planted = async (plant, count = 100) => contrastOf(await cohortOf(shopTraces(count, 1, plant)));
const traits = (differences) => differences.map(({ trait }) => trait);

test("Fisher's test gives the tail of the hypergeometric distribution", () => {
  expect(Math.exp(logChance(4, 4, 0, 4))).toBeCloseTo(1 / 70, 12);
  expect(Math.exp(logChance(3, 4, 1, 4))).toBeCloseTo(17 / 70, 12);
  expect(logChance(1, 4, 3, 4)).toBe(0);
  expect(logChance(1000, 1000, 0, 9000) / Math.LN10).toBeCloseTo(-1409.94, 1);
});

describe('a planted cause', SLOW, () => {
  test('is found with its counts, its operation and its spans', async () => {
    const { attributes, operations } = await planted(({ calls }, index) => {
      if (index < 11) calls[1][2] += ' replica=cold';
      if (index < 9 || index === 50) calls[1][1] += 900_000;
    });
    expect(attributes).toMatchObject([
      { trait: { service: 'db', key: 'replica', value: 'cold' }, hits: 9, restHits: 2 },
    ]);
    expect(attributes[0].examples.map(({ span }) => span)).toEqual(Array(5).fill(spanIdOfLine(3)));
    expect(operations).toMatchObject([{ trait: { kind: 'critical', name: 'SELECT' }, hits: 10, restHits: 0 }]);
  });

  test('takes one line, however many attributes come with it, and IDs take none', async () => {
    const { attributes } = await planted(({ tags, calls }, index) => {
      tags.push(`order.id=${index}`, `startedAt=${1e9 + index}`);
      if (index >= 10) return;
      tags.push('tenant=acme');
      calls[0][2] += ' tenant=acme plan=gold contract=c7';
      calls[1][1] += 900_000;
    });
    expect(traits(attributes)).toEqual([{ kind: 'value', key: 'tenant', value: 'acme', ofEvent: false }]);
    expect(traits(attributes[0].companions).map(({ key }) => key)).toEqual(['contract', 'plan']);
  });

  test('is one cause under an old and a new key', async () => {
    const { attributes } = await planted(({ calls }, index) => {
      if (index >= 10) return;
      calls[1][2] += ` ${index % 2 ? 'service.peer.name' : 'peer.service'}=replica`;
      calls[1][1] += 900_000;
    });
    expect(attributes).toMatchObject([{ trait: { key: 'peer.service', value: 'replica' }, hits: 10, restHits: 0 }]);
  });

  test('does not hide a second one', async () => {
    const { attributes } = await planted(({ tags, calls }, index) => {
      if (index >= 30) return;
      tags.push(index < 18 ? 'tenant=acme' : 'build=canary');
      calls[index < 18 ? 1 : 2][1] += 900_000;
    }, 300);
    expect(traits(attributes).map(({ value }) => value)).toEqual(['acme', 'canary']);
  });

  test('may be a call that is added, repeated or missing', async () => {
    const slowTen = (change) => planted(({ calls }, index) => index < 10 && change(calls));
    const added = await slowTen((calls) => calls.push(['geo: lookup', 900_000, '']));
    expect(traits(added.operations)).toEqual([{ kind: 'presence', service: 'geo', name: 'lookup' }]);
    const repeated = await slowTen((calls) => calls.push(...Array(20).fill(['db: SELECT', 30_000, ''])));
    expect(traits(repeated.operations)).toMatchObject([{ kind: 'count', name: 'SELECT', least: 21, usual: 1 }]);
    const missing = await slowTen((calls) => calls.splice(0, 2, ['db: SELECT', 900_000, '']));
    const all = missing.operations.flatMap((difference) => [difference, ...difference.companions]);
    expect(traits(all)).toContainEqual({ kind: 'presence', service: 'auth', name: 'check', absent: true });
  });

  test('may be a large number', async () => {
    const { attributes } = await planted(({ tags, calls }, index) => {
      tags.push(`rows=${index}`);
      if (index >= 90) calls[1][1] += 900_000;
    });
    expect(attributes).toMatchObject([{ trait: { kind: 'number', key: 'rows', least: 90 }, hits: 10, restHits: 0 }]);
  });

  test('is not claimed from two traces', async () => {
    const found = await planted(({ tags, calls }, index) => index < 2 && tags.push('a=b') && (calls[1][1] += 9e5), 20);
    expect(found).toMatchObject({ attributes: [], operations: [], isTooFew: true });
  });
});

test('without a cause, no more than one set in a hundred has anything that stands out', SLOW, async () => {
  let [runs, alarms] = [0, 0];
  for (let seed = 1; seed <= 90; seed++) {
    const cohort = await cohortOf(shopTraces([40, 100, 300][seed % 3], seed, undefined, [0.15, 0.9][seed % 2]));
    const { digests } = cohort;
    for (const range of [undefined, { from: digests[digests.length / 2].duration, to: Infinity }]) {
      const { attributes, operations, tried, isTooFew } = await contrastOf(cohort, range);
      expect([tried > 30, isTooFew]).toEqual([true, false]);
      runs++;
      if (attributes.length + operations.length > 0) alarms++;
    }
  }
  expect(alarms / runs).toBeLessThanOrEqual(0.01);
});

test('in the samples, the flash sale sets the slow checkouts apart', SLOW, async () => {
  const cohort = await cohortOf(sampleTraces(1_790_000_000_000));
  const root = usualRoot(rootsOf(cohort));
  expect(root).toBe('storefront: POST /checkout');
  const { attributes, operations } = await contrastOf(cohort, undefined, tracesOfRoot(cohort, root));
  expect(attributes).toMatchObject([{ trait: { key: 'promo.code', value: 'FLASH50' } }]);
  expect(operations[0].trait).toMatchObject({ kind: 'critical', name: 'UPDATE promotions' });
});
