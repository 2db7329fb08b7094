import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatError } from '../errors';
import { ObjectPatterns } from './objectPatterns';
import { JsonScanner } from './scanner';

/** The `key` of each element as the patterns give it, and how many had to be parsed. */
async function readKeys(text) {
  const chunks = (async function* () {
    yield new TextEncoder().encode(text);
  })();
  const json = new JsonScanner(chunks, Infinity);
  await json.require(Infinity);
  let parsed = 0;
  const patterns = new ObjectPatterns(json, 'value', () => (parsed++, json.value()?.key));
  const keys = [];
  for (let more = json.openList(); more; more = json.nextElement()) keys.push(patterns.read());
  if (json.peek() !== -1) throw new FormatError('malformed', 'trailing text');
  return { keys, parsed };
}

const SPELLINGS = {
  jaeger: (key, value) => ({ key, type: 'string', value }),
  reversed: (key, value) => ({ value, type: 'string', key }),
  otlp: (key, value) => ({ key, value: { stringValue: value } }),
};

test.each(Object.keys(SPELLINGS).flatMap((name) => [0, 2].map((indent) => [name, indent])))(
  'a repeating %s list indented by %i is parsed only until it is learned',
  async (name, indent) => {
    const list = Array.from({ length: 300 }, (_, i) => SPELLINGS[name](`key.${i % 3}`, `v${i}`));
    const { keys, parsed } = await readKeys(JSON.stringify(list, null, indent));
    expect(keys).toEqual(list.map(({ key }) => key));
    expect(parsed).toBe(4);
  },
);

test('once patterns are learned, a changed byte is refused exactly where JSON.parse refuses it', async () => {
  const element = fc
    .tuple(fc.constantFrom(...Object.values(SPELLINGS)), fc.constantFrom('a', 'b', 'é'), fc.jsonValue({ maxDepth: 1 }))
    .map(([spell, key, value]) => spell(key, value));
  const property = fc.asyncProperty(
    fc.array(element, { minLength: 1, maxLength: 3 }),
    fc.nat(),
    fc.constantFrom(...'"{}[],:\\ a1', ''),
    async (elements, at, char) => {
      const learned = JSON.stringify([...elements, ...elements]).slice(0, -1);
      const last = [...JSON.stringify(elements).slice(1)];
      last[at % last.length] = char;
      const text = `${learned},${last.join('')}`;
      let expected;
      try {
        expected = JSON.parse(text).map((one) => one?.key);
      } catch {
        return void (await expect(readKeys(text)).rejects.toThrow(FormatError));
      }
      expect((await readKeys(text)).keys).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});
