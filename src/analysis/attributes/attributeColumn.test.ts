import { expect, test, vi } from 'vitest';
import { drawJaegerTrace, drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { attributeColumn, keyColumn, MAX_CACHED_KEYS, NO_VALUE } from './attributeColumn';
import { unpaced } from '../common/pacing';

const valuesOf = ({ indexes, values }) => Array.from(indexes, (index) => (index === NO_VALUE ? null : values[index]));

test("gives a span's first value, or else its resource's, and never an event's", async () => {
  const drawn = drawJaegerTrace(`
    web: a 0-9 zone=1 zone=2
      db: b 1-2
      db: c 2-3 zone=north
      web: d 3-4
      web: e 4-5 zone=1`);
  drawn.processes['p-db'].tags = [{ key: 'zone', type: 'string', value: 'south' }];
  drawn.spans[3].logs = [{ timestamp: 1, fields: [{ key: 'zone', type: 'string', value: 'logged' }] }];
  drawn.spans.reverse();
  const column = await attributeColumn(await openTrace(drawn), 'zone');
  expect(valuesOf(column)).toEqual(['1', 'south', 'north', null, '1']);
  expect(column.values.toSorted()).toEqual(['1', 'north', 'south']);
});

test('goes on from where it was canceled', async () => {
  const children = Array.from({ length: 3000 }, (_, at) => `  db: q ${at}-${at + 1} n=${at} n=again`);
  const trace = await drawTrace(['web: root 0-9000', ...children].join('\n'));
  const cancel = vi.fn().mockRejectedValue(new Error('cancelled'));
  await expect(attributeColumn(trace, 'n', cancel)).rejects.toThrow('cancelled');
  const column = await keyColumn(trace, 'n', new Uint8Array(3001), unpaced);
  expect(column.texts.length).toBe(1023);
  expect(valuesOf(await attributeColumn(trace, 'n'))).toEqual([null, ...children.map((_, at) => String(at))]);
  expect(column.further.records.length).toBe(3000);
});

test('keeps the columns that were used last', async () => {
  const trace = await drawTrace('web: a 0-9');
  const indexesOf = async (key) => (await attributeColumn(trace, key)).indexes;
  const [used, unused] = [await indexesOf('used'), await indexesOf('unused')];
  await indexesOf('used');
  for (let key = 1; key < MAX_CACHED_KEYS; key++) await indexesOf(`other${key}`);
  expect(await indexesOf('used')).toBe(used);
  expect(await indexesOf('unused')).not.toBe(unused);
});
