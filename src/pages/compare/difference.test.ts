import { expect, test } from 'vitest';
import { excerptOf } from './difference';

const marked = (text, other) => {
  const { before, differing, after } = excerptOf(text, other);
  return `${before}[${differing}]${after}`;
};

test.for([
  ['/items/1234?page=2', '/items/1294?page=2', '/items/[1234]?page=2'],
  ['200', '500', '[200]'],
  ['a b', 'a b c', 'a b[]'],
  ['a b c', 'a b', 'a b[ c]'],
  ['aa', 'aaa', '[aa]'],
  ['ok 😀 go', 'ok 😁 go', 'ok [😀] go'],
])('%s against %s', ([text, other, expected]) => expect(marked(text, other)).toBe(expected));

test('a long text is cut to where it differs', () => {
  const prompt = (word) => `${'be brief. '.repeat(500)}${word}${' and kind.'.repeat(500)}`;
  const excerpt = excerptOf(prompt('Paris'), prompt('Rome'));
  expect(excerpt).toEqual({
    before: `…${'be brief. '.repeat(6)}`,
    differing: 'Paris',
    after: `${' and kind.'.repeat(6)}…`,
    isCut: true,
  });
});
