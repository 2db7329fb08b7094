import { expect, test } from 'vitest';
import { normalizeSpanId, normalizeTraceId, packId, sameTrace, unpackId } from './ids';

const UUID = '3F2B8C1E-7A4D-4C9B-9E21-5D6F7A8B9C0D';

test.for([
  ['00AB', '00ab'],
  ['0x00000000000000AB', '00000000000000ab'],
  ['+/8AAAAAAKs=', 'fbff0000000000ab'],
  ['-_8AAAAAAKs=', 'fbff0000000000ab'],
  ['AAECAwQFBgcICQoLDA0ODw==', '000102030405060708090a0b0c0d0e0f'],
  ['AAECAwQFBgcICQoLDA0ODw', '000102030405060708090a0b0c0d0e0f'],
  [UUID, UUID.toLowerCase()],
  ['Load_Order', 'Load_Order'],
  ['', ''],
])('the span ID %s is %s', ([text, id]) => {
  expect(normalizeSpanId(text)).toBe(id);
  expect(normalizeSpanId(id)).toBe(id);
});

test('a UUID as a trace ID loses its dashes', () => {
  expect(normalizeTraceId(UUID)).toBe('3f2b8c1e7a4d4c9b9e215d6f7a8b9c0d');
});

test.for([
  ['00000000000000ab', '000000000000000000000000000000AB', true],
  [UUID, '3f2b8c1e7a4d4c9b9e215d6f7a8b9c0d', true],
  ['0', '0000', true],
  ['ab', 'ab0', false],
  ['0-run', '-run', false],
])('whether %s and %s are one trace: %s', ([a, b, same]) => expect(sameTrace(a, b)).toBe(same));

test.for(['a', '0a', '123456789', '80000000ffffffff', 'ffffffffffffffff', '0000000000000000'])('%s packs', (id) => {
  const { high, low, digits } = packId(id);
  expect(unpackId(high, low, digits)).toBe(id);
});

test('zeros before an ID do not change its halves, and zero in any spelling is zero', () => {
  expect(packId('000a')).toMatchObject({ high: 0, low: 10 });
  for (const zero of ['', '0'.repeat(32), '00000000-0000-0000-0000-000000000000']) {
    expect(packId(zero)).toMatchObject({ high: 0, low: 0 });
  }
});

test('other IDs keep their text, and similar ones get different halves', () => {
  const ids = Array.from({ length: 100_000 }, (_, n) => `step-${n}`);
  expect(packId(ids[1])).toMatchObject({ digits: 0, text: 'step-1' });
  expect(new Set(ids.map((id) => packId(id)).map(({ high, low }) => `${high} ${low}`)).size).toBe(ids.length);
});
