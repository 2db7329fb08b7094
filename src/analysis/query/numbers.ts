const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,9}))?$/i;

/** Whether `text` is a decimal number, such as `-12`, `0.5` or `1e-3`. */
export const isNumber = (text: string): boolean => NUMBER.test(text);

/** The number is `sign` × 0.`digits` × 10^`exponent`, and `digits` has no zero at either end. */
function normalized(text: string): { sign: number; digits: string; exponent: number } {
  const [, sign, whole, fraction = '', exponent = '0'] = NUMBER.exec(text)!;
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return { sign: 0, digits: '', exponent: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  return { sign: sign === '-' ? -1 : 1, digits: all.slice(first, end), exponent: whole.length - first + +exponent };
}

export const compareTexts = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** Negative, zero or positive as `a` is below, equal to or above `b`, to the last digit. Both must be numbers. */
export function compareNumbers(a: string, b: string): number {
  // Rounding keeps the order, so only numbers that round alike need their digits compared.
  const difference = +a - +b;
  if (difference < 0 || difference > 0) return Math.sign(difference);
  const [x, y] = [normalized(a), normalized(b)];
  return x.sign - y.sign || x.sign * (x.exponent - y.exponent || compareTexts(x.digits, y.digits));
}
