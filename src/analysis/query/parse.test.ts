import fc from 'fast-check';
import { expect, test } from 'vitest';
import { completionAt } from './completion';
import { mistakeIn, MAX_CHARACTERS, MAX_NESTING, parseQuery } from './parse';

test.for([
  ['duration>«100» a', 'such as 100ms'],
  ['self>«5parsecs»', 'with a unit'],
  ['self>«-5ms»', 'with a unit'],
  ['duration«~»5ms', 'compare it with > or <'],
  ['error=«yes»', 'error=true or error=false'],
  ['critical«>»true', 'critical=true'],
  ['kind=«clinet»', 'server, client'],
  ['service«>»a', 'is text'],
  ['code>«5oo»', 'needs a number'],
  ['wait>«100ms»', 'Only duration and self take a unit'],
  ['code«=>»500', 'Write >= instead'],
  ['name«=~»a.*', 'no regular expressions'],
  ['service«:»cart', 'Write service= instead'],
  ['«service=»', 'value is missing'],
  ['«service=» error=true', 'value is missing'],
  ['(«service=») a', 'value is missing'],
  ['«service =» OR b', 'value is missing'],
  ['«=»cart', 'needs a key'],
  ['a name=«"GET /»', 'quote is not closed'],
  ['«"a\\"»', 'quote is not closed'],
  ['a «(»b (c)', 'not closed'],
  ['«(»', 'not closed'],
  ['a«)» b', 'not opened'],
  ['«)»', 'not opened'],
  ['a «( )»', 'empty'],
  ['a «OR»', 'OR needs a term after it'],
  ['(a «and») b', 'and needs a term after it'],
  ['«OR» a', 'OR needs a term before it'],
  ['a «-»', '- needs a term after it'],
  [`${'('.repeat(MAX_NESTING)}«(»${'('.repeat(9000)}`, '32 levels'],
  [`${'-'.repeat(MAX_NESTING)}«-»${'-'.repeat(9000)}a`, '32 levels'],
])('%#: points out a mistake', ([marked, advice]) => {
  const range = { from: marked.indexOf('«'), to: marked.indexOf('»') - 1 };
  expect(mistakeIn(marked.replace(/[«»]/g, ''))).toEqual({ ...range, message: expect.stringContaining(advice) });
});

test.for([
  ['1m30s', 90e9],
  ['"5m 6.5s"', 306.5e9],
  ['1.1µs', 1100],
  ['1.1μs', 1100],
  ['.007s', 7e6],
  ['2h', 7200e9],
  ['0', 0],
])('reads the duration %s', ([text, limit]) => expect(parseQuery(`duration>${text}`).limit).toBe(limit));

test.for([
  ['(name=run(1))', 'run(1)'],
  ['name==a', 'a'],
  ["name=it's", "it's"],
  ['name="C:\\dir\\\\new\\u00e9"', 'C:\\dir\\newé'],
  ['name = "or"', 'or'],
  ['name=-1', '-1'],
])('reads the value in %s', ([text, value]) => expect(parseQuery(text).test.value).toBe(value));

test('takes names that objects inherit for attributes like any other', () => {
  expect(parseQuery('constructor=1 __proto__').parts.map(({ type }) => type)).toEqual(['attribute', 'text']);
});

test('any text is a query or has a mistake inside it, and can be completed anywhere', () => {
  const pieces = [...' ()"\'\\=!<>~-:*.1a\n😀', 'OR', 'and', 'duration', 'error', 'kind', 'ms'];
  const holds = fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), fc.nat(), (text, at) => {
    const { from, to } = mistakeIn(text) ?? { from: -1, to: text.length };
    expect(from < to && to <= text.length).toBe(true);
    const caret = at % (text.length + 1);
    const completion = completionAt(text, caret) ?? { from: caret, to: caret };
    expect(completion.from <= caret && caret <= completion.to).toBe(true);
  });
  fc.assert(holds, { seed: 6, numRuns: 5000 });
});

// With quadratic work or worse, these would not end within the time limit of a test.
test.for(['a ', ' ', '1', '\\', 'a= ', '" ', '1.', '!', '(', '1ms', '0'])('ends on the longest run of %j', (unit) => {
  for (const start of ['', 'a=', 'a>', 'duration>', '"']) {
    const text = (start + unit.repeat(MAX_CHARACTERS)).slice(0, MAX_CHARACTERS - 1) + 'x';
    expect(mistakeIn(text)?.message ?? '').not.toContain('characters at most');
    expect(mistakeIn(`${text}x`).message).toContain('100,000 characters at most');
  }
});
