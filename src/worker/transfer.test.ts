import { expect, test } from 'vitest';
import { withOwnColumns } from './transfer';

test('a result crosses whole, and the worker keeps its columns', () => {
  const start = new Float64Array(20_000).fill(1.5);
  const result = { table: { start, kind: Uint8Array.of(1), names: ['a'], idTexts: new Map([[1, 'x']]) }, at: 5n };
  const transfer = [];
  const arrived = structuredClone(withOwnColumns(result, transfer), { transfer });
  expect(transfer.map(({ byteLength }) => byteLength)).toEqual([0]);
  expect(start).toHaveLength(20_000);
  expect(arrived).toEqual(result);
});
