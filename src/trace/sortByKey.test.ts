import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortByKey } from './sortByKey';

test('a stretch is sorted as a stable sort would, and the rest stays', () => {
  const keys = fc.array(fc.oneof(fc.nat(9), fc.integer(), fc.constant(-Infinity)), { maxLength: 200, size: 'max' });
  const property = fc.property(keys, fc.nat(3), fc.nat(3), (key, before, after) => {
    const items = key.map((_, at) => at).reverse();
    const from = Math.min(before, items.length);
    const to = Math.max(from, items.length - after);
    const stretch = items.slice(from, to).sort((a, b) => key[a] - key[b] || 0);
    const sorted = Int32Array.from(items);
    sortByKey(sorted, from, to, Float64Array.from(key));
    expect([...sorted]).toEqual(items.toSpliced(from, to - from, ...stretch));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
