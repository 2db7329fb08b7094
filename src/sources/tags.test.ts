import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTags, parseTags, withWordsJoined } from './tags';

test.each([
  ['', {}],
  [' error=true   http.status_code=500 ', { error: 'true', 'http.status_code': '500' }],
  ['error', { error: 'true' }],
  ['db.statement="select * from t where a = \\"b\\""', { 'db.statement': 'select * from t where a = "b"' }],
  ['url=http://a/b?c=d&e=f+g#h', { url: 'http://a/b?c=d&e=f+g#h' }],
  ['path="C:\\temp\\new" raw=a\\b', { path: 'C:\\temp\\new', raw: 'a\\b' }],
  ['"my key"=日本語 empty= also=""', { 'my key': '日本語', empty: '', also: '' }],
  ['a=1 a=1', { a: '1' }],
  ['{"id":9007199254740993,"error":true}', { id: '9007199254740993', error: 'true' }],
])('reads %s', (text, tags) => {
  expect(parseTags(text)).toEqual({ tags });
});

test.each([
  ['a="unclosed b=1', /Cannot read a="unclosed/],
  ['a = 1', /Cannot read = 1/],
  ['a="b"c', /Cannot read/],
  ['a=1 a=2', /a has two/],
  ['{"a":', /not a JSON object/],
])('refuses %s instead of dropping a filter', (text, problem) => {
  expect(parseTags(text).problem).toMatch(problem);
});

test.each([
  ['k=foo bar', 'k="foo bar"'],
  ['error db.statement=select  * from t region=eu', 'error db.statement="select  * from t" region=eu'],
  ['error k=foo', undefined],
  ['k="foo" error', undefined],
  ['k=foo "bar"', undefined],
  ['k=foo bar=true', undefined],
  ['k=foo bar "', undefined],
])('%s may have meant %s', (text, meant) => {
  expect(withWordsJoined(text)).toBe(meant);
});

test('any tags survive being written and read', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab "\\=:&#+{\n日') });
  fc.assert(
    fc.property(fc.dictionary(text, text, { noNullPrototype: true }), (tags) => {
      expect(parseTags(formatTags(tags))).toEqual({ tags });
    }),
    { seed: 1, numRuns: 500 },
  );
});
