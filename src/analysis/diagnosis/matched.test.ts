import { expect, it } from 'vitest';
import { Matched } from './matched';

const of = (kind: number, ...values: number[]) => values.map((value) => ({ kind, value }));
const valueOf = ({ value }: { value: number }): number => value;

it('gives the plain numbers for one kind', () => {
  const matched = new Matched({ before: of(0, 1, 2, 9), after: of(0, 4, 5, 6, 7, 8) });
  expect(matched.quantiles(valueOf)(0.5)).toEqual({ before: 2, after: 6 });
  expect(matched.mean(valueOf)).toEqual({ before: 4, after: 6 });
});

it('gives both sides the same mix, and leaves out a kind that one lacks', () => {
  const matched = new Matched({
    before: [...of(0, 1, 1, 1), ...of(1, 9)],
    after: [...of(0, 1), ...of(1, 9, 9, 9), ...of(2, 500)],
  });
  expect(matched.mean(valueOf)).toEqual({ before: 5, after: 5 });
  expect(matched.shiftSurprise(valueOf, 0.1)).toBe(0);
  expect(matched.shareSurprise(({ value }) => value > 5)).toBe(0);
});

it("is near Student's table", () => {
  // t is 5 with 8 degrees of freedom, which chance gives once in 950 times.
  const matched = new Matched({ before: of(0, 1, 2, 3, 4, 5), after: of(0, 6, 7, 8, 9, 10) });
  expect(matched.shiftSurprise(valueOf, 0.1)).toBeCloseTo(Math.log10(950), 0);
});

it('is no surer of a share than the exact chance allows', () => {
  // There are 20 ways to choose three of six.
  const matched = new Matched({ before: of(0, 0, 0, 0), after: of(0, 1, 1, 1) });
  expect(matched.shareSurprise(({ value }) => value > 0)).toBeCloseTo(Math.log10(20));
});
