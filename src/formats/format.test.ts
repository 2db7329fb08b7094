import { expect, test, vi } from 'vitest';
import { readerOf } from './format';
import { JSON_SAMPLES } from './testing/samples';

const entry = (reader) => ({ kind: 'span', name: 'Rare spans', test: () => true, reader });

test('a reader is loaded once, and is then at hand without waiting', async () => {
  const format = entry(vi.fn(async () => 'reader'));
  expect(await readerOf(format)).toBe('reader');
  expect(readerOf(format)).toBe('reader');
  expect(format.reader).toHaveBeenCalledTimes(1);
});

test('a load that fails names the format, and is tried again', async () => {
  const format = entry(vi.fn().mockRejectedValueOnce(new TypeError('Failed to fetch')).mockResolvedValue('reader'));
  await expect(readerOf(format)).rejects.toThrow('The code that reads Rare spans could not be loaded.');
  expect(await readerOf(format)).toBe('reader');
});

test.for(
  Object.entries({
    ...JSON_SAMPLES,
    'a rare span after a Jaeger span': '{"spans":[{"spanID":"a"},{"traceIdLow":1,"spanId":2},{"spanID":"b"}]}',
    'a span that looks like an envelope': '{"result":{"ok":true},"traceId":"1","spanId":"2","startTime":5}',
  }),
)('%s reads the same while its reader loads as afterwards', async ([, file]) => {
  vi.resetModules();
  const { contentOf } = await import('./testing/reading');
  const first = await contentOf(file);
  expect(first).toEqual(await contentOf(file));
  expect(first.notices).toEqual([]);
});
