import { expect, test } from 'vitest';
import { unpaced } from '../common/pacing';
import { Texts } from './texts';

test('equal texts share an index while they are few', () => {
  const texts = new Texts();
  for (let at = 0; at < 900; at++) expect(texts.add(`port ${Math.floor(at / 3)}`)).toBe(Math.floor(at / 3));
  expect(texts.areDistinct).toBe(true);
});

test('texts that hardly repeat come back as they were, also while more are added', async () => {
  const given = Array.from({ length: 60_000 }, (_, at) => (at % 1001 === 0 ? '' : `é😀 ${at % 50_000}`));
  const texts = new Texts();
  const indexes = given.map((text, at) => {
    const index = texts.add(text);
    if (at % 7001 === 0) expect(texts.at(index)).toBe(text);
    return index;
  });
  expect(texts.areDistinct).toBe(false);
  expect(indexes.map((index) => texts.at(index))).toEqual(given);
  const { values, numbers } = await texts.withoutRepeats(unpaced);
  expect(values).toEqual([...new Set(given)]);
  expect(indexes.map((index) => values[numbers[index]])).toEqual(given);
});
