import { expect, it } from 'vitest';
import { offsetFormat } from './formatOffset';

it.each([
  [
    [0, 1_250_000, -5000, 9_999_999_000],
    ['0.000ms', '1.250ms', '-0.005ms', '9,999.999ms'],
  ],
  [
    [1, 2_000_000],
    ['0.000001ms', '2.000000ms'],
  ],
  [
    [1000, 306_017_245_000],
    ['0.000001s', '306.017245s'],
  ],
  [[86_400_000_000_001], ['86,400.000000001s']],
])('writes %j with every digit, lined up', (times, texts) => {
  expect(times.map(offsetFormat(Float64Array.from(times)))).toEqual(texts);
});
