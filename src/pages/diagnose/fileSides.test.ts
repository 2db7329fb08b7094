import { expect, test } from 'vitest';
import { usualFileSides } from './fileSides';

const listing = (...names: string[]) => ({
  files: names.map((name) => ({ id: name, name })),
  traces: names.map((name, at) => ({ start: 100 - at, fileIds: [name] })),
});

test('of two files the earlier is before, unless a name says otherwise', () => {
  expect(usualFileSides(listing('a.json', 'b.json'))).toEqual({ before: ['b.json'], after: ['a.json'] });
  expect(usualFileSides(listing('baseline.json', 'b.json'))?.before).toEqual(['baseline.json']);
  expect(usualFileSides(listing('database.json', 'b.json'))?.before).toEqual(['b.json']);
});

test('files that hold parts of one trace are not two sides, and nor are three files', () => {
  expect(usualFileSides({ ...listing('a', 'b'), traces: [{ start: 1, fileIds: ['a', 'b'] }] })).toBeUndefined();
  expect(usualFileSides(listing('a', 'b', 'c'))).toBeUndefined();
});
