import { expect, test } from 'vitest';
import { withChanges } from '../../store/paramValues';
import type { SideChoice } from '../../worker/diagnosis/request';
import { choiceParams, readChoice } from './diagnoseUrl';

test.each<SideChoice>([
  { by: 'time' },
  { by: 'time', split: { by: 'moment', at: 1_790_000_000_000_001 } },
  { by: 'time', split: { by: 'range', start: 5, end: 9 } },
  { by: 'periods', periods: { before: { start: 1, end: 2 }, after: { start: 3, end: 4 } } },
  { by: 'files', before: ['a', 'b'], after: ['c'] },
  { by: 'attribute', key: 'service.version', service: 'a&b', before: [], after: ['1,2', '3'] },
  { by: 'failure' },
])('%j takes the place of any earlier choice, and is read back', (choice) => {
  const params = new URLSearchParams(withChanges('service=web&at=7&before=x&suspect=cart', choiceParams(choice)));
  expect(readChoice(params)).toEqual(choice);
  expect([params.get('service'), params.get('suspect')]).toEqual(['web', null]);
});

test.each([
  ['by=what&at=soon&during=9-5', { by: 'time' }],
  ['by=periods&before=1-2&after=x', { by: 'periods' }],
])('?%s leaves the sides open', (query, choice) => {
  expect(readChoice(new URLSearchParams(query))).toEqual(choice);
});

test('a time wins over the usual choice', () => {
  expect(readChoice(new URLSearchParams('at=5'), 'files').by).toBe('time');
  expect(readChoice(new URLSearchParams(), 'files').by).toBe('files');
});
