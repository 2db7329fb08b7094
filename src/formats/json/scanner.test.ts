import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatError } from '../errors';
import { chunkSizes, mutated, runs, spell, style } from '../testing/arbitraries';
import { inChunks } from '../testing/reading';
import { END, JsonScanner } from './scanner';
import { parseExact, stringifyExact } from './values';

const REFUSED = Symbol('refused');

async function scan(bytes, sizes) {
  const chunks = inChunks(bytes, sizes).values();
  const json = new JsonScanner({ next: async () => chunks.next() }, Infinity);
  try {
    const value = await json.whole(() => json.value());
    return (await json.whole(() => json.peek())) === END ? JSON.parse(stringifyExact(value)) : REFUSED;
  } catch (error) {
    if (error instanceof FormatError) return REFUSED;
    throw error;
  }
}

function parse(bytes) {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return REFUSED;
  }
}

const jsonBytes = fc
  .tuple(fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 }), style)
  .map(([value, how]) => Buffer.from(spell(value, how)));

test('reads what JSON.parse reads, at any chunk boundary', async () => {
  const property = fc.asyncProperty(jsonBytes, chunkSizes, async (bytes, sizes) => {
    expect(await scan(bytes, sizes)).toEqual(JSON.parse(bytes.toString()));
  });
  await fc.assert(property, runs(500));
});

test('refuses exactly what JSON.parse refuses', async () => {
  const verdicts = new Set();
  const property = fc.asyncProperty(jsonBytes.chain(mutated), chunkSizes, async (bytes, sizes) => {
    verdicts.add(parse(bytes) === REFUSED);
    expect(await scan(bytes, sizes)).toEqual(parse(bytes));
  });
  await fc.assert(property, runs(2000));
  expect(verdicts.size).toBe(2);
});

test('keeps the spelling of any number, wherever it stands', () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,22})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/, { size: 'max' });
  const place = fc.constantFrom('#', '[#]', '[1,#,"a"]', '{"a":#}', '{"__proto__":#,"b":[]}');
  const property = fc.property(number, place, fc.constantFrom('', ' \r\n'), (digits, around, space) => {
    expect(stringifyExact(parseExact(around.replace('#', space + digits + space)))).toBe(around.replace('#', digits));
  });
  fc.assert(property, runs(2000));
});
