import { expect, test } from 'vitest';
import { readHeaders, withoutSecrets } from './headers';

test('reads the variable line by line, and lets a flag win', () => {
  const variable = 'Authorization: Bearer a:b\r\n\nX-Scope-OrgID:blue\n';
  expect(readHeaders(['x-scope-orgid: red|green '], variable)).toEqual({
    authorization: 'Bearer a:b',
    'x-scope-orgid': 'red|green',
  });
});

test.each(['made-up', 'Bearer made-up: x', 'Token:', ': made-up', 'Token: made-up\nOther: x', 'Token: made-up€'])(
  'refuses %j without quoting it',
  (text) =>
    expect(() => readHeaders(['a: b', text])).toThrow(/^--header number 2 is not a header such as "Name: value"$/),
);

test('names the faulty line, and keeps the headers of the connection to itself', () => {
  expect(() => readHeaders([], 'a: b\nmade-up')).toThrow(/^line 2 of SPOOR_HEADERS is not/);
  expect(() => readHeaders(['Host: other'])).toThrow('sets Host');
});

test('hides a token with or without its scheme, and leaves a short tenant', () => {
  const headers = { authorization: 'Bearer made-up', accountid: '0' };
  expect(withoutSecrets('400: "Bearer made-up", made-up', headers)).toBe('400: "[hidden]", [hidden]');
});
