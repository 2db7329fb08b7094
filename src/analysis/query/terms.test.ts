import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery } from './parse';
import { addTerm, fieldTerm, termFor } from './terms';

test.for([
  ['http.status_code', 500, 'http.status_code=500'],
  ['order.id', '9007199254740993', 'order.id=9007199254740993'],
  ['ratio', 0.5, 'ratio=0.5'],
  ['version', '1.10', 'version="1.10"'],
  ['url', '/a?b=c', 'url="/a?b=c"'],
  ['error', true, '"error"=true'],
  ['name', 'x', '"name"=x'],
  ['-odd key', 'or', '"-odd key"="or"'],
  ['glob', '*', 'glob="*"'],
  ['empty', null, 'empty=""'],
  ['sql', 'SELECT "a"\nFROM b\\c', 'sql="SELECT \\"a\\"\\nFROM b\\\\c"'],
])('spells %s=%s', ([key, value, term]) => expect(termFor(key, value)).toBe(term));

test('spells a field', () => expect(fieldTerm('name', 'GET /')).toBe('name="GET /"'));

test('any key and value come back from their term, also out of a URL', () => {
  const unit = fc.oneof(fc.constantFrom(...'"\'\\ ()=!~-*\n\ud800', 'or', 'u0041'), fc.string({ unit: 'binary' }));
  const text = fc.string({ unit, maxLength: 4 });
  const roundTrip = fc.property(text, text, (key, value) => {
    const q = new URLSearchParams({ q: termFor(key, value) }).get('q');
    expect(parseQuery(q)).toMatchObject({ type: 'attribute', key, test: { operator: '=', value } });
  });
  fc.assert(roundTrip, { seed: 6, numRuns: 1000 });
});

test.for([
  ['', 'a=1', 'a=1'],
  [' b=2 ', 'a=1', 'b=2 a=1'],
  ['b=2 OR c=3', 'a=1', '(b=2 OR c=3) a=1'],
  ['(b=2 OR c=3)', 'a=1', '(b=2 OR c=3) a=1'],
  ['(b=2) OR (c=3)', 'a=1', '((b=2) OR (c=3)) a=1'],
  ['b="x OR y"', 'a=1', 'b="x OR y" a=1'],
  ['b=2', 'a=1 OR a=2', 'b=2 (a=1 OR a=2)'],
  ['a=1 b=2', 'a=1', 'a=1 b=2'],
  ['a=1 OR b=2', 'a=1', '(a=1 OR b=2) a=1'],
  ['duration>5', 'a=1', 'duration>5 a=1'],
])('adds to %j the term %j', ([query, term, both]) => expect(addTerm(query, term)).toBe(both));
