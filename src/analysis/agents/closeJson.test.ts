import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { closeJson } from './closeJson';

describe('JSON that was cut off', () => {
  it.for([
    ['{"a":"hel...[truncated 9 chars]', '{"a":"hel...[truncated 9 chars]"}', ''],
    ['{"a":[1,{"b":12', '{"a":[1,{}]}', '"b":12'],
    ['{"a":1,"lo...[truncated]', '{"a":1}', ',"lo...[truncated]'],
    ['["x\\u00...[cut]', '["x"]', '\\u00...[cut]'],
    ['{"a":{},"b":[], "c":9007199254740993,', '{"a":{},"b":[], "c":9007199254740993}', ','],
  ])('%s', ([text, json, rest]) => expect(closeJson(text)).toEqual({ json, rest }));

  it.for(['{"a":1}', '[1] is a footnote', '[INFO] started', "{'a': 1", 'text', '', `["a" ${'prose '.repeat(50)}`])(
    'is not %j',
    (text) => expect(closeJson(text)).toBeNull(),
  );

  it('parses wherever the cut is, and loses nothing', () => {
    const cutAnywhere = (value, indent, at) => {
      const whole = JSON.stringify({ first: 'x', value }, null, indent);
      const text = whole.slice(0, 18 + (at % (whole.length - 18)));
      const { json, rest } = closeJson(text);
      expect(JSON.parse(json).first).toBe('x');
      expect(json.startsWith(text.slice(0, text.length - rest.length)) && text.endsWith(rest)).toBe(true);
    };
    fc.assert(fc.property(fc.jsonValue(), fc.constantFrom(0, 1), fc.nat(), cutAnywhere), { seed: 7, numRuns: 500 });
  });
});
