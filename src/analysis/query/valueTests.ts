import { compareNumbers, compareTexts, isNumber } from './numbers';
import type { Order, ValueTest } from './query';

/** Whether an operator holds, given the sign of its left side minus its right. */
export const ORDERS: Record<Order, (difference: number) => boolean> = {
  '=': (difference) => difference === 0,
  '!=': (difference) => difference !== 0,
  '>': (difference) => difference > 0,
  '>=': (difference) => difference >= 0,
  '<': (difference) => difference < 0,
  '<=': (difference) => difference <= 0,
};

/** For `!=` and `!~`, `holds` is the test for `=` and `~`, which no value of the span may pass. */
interface CompiledTest {
  holds: (text: string) => boolean;
  negated: boolean;
}

function predicateOf({ operator, value, quoted }: ValueTest): CompiledTest['holds'] {
  if (operator === '~' || operator === '!~') {
    const piece = value.toLowerCase();
    return (text) => text.toLowerCase().includes(piece);
  }
  const numeric = isNumber(value);
  if (operator === '=' || operator === '!=') {
    if (!quoted && value === '*') return () => true;
    if (quoted || !numeric) return (text) => text === value;
    return (text) => text === value || (isNumber(text) && compareNumbers(text, value) === 0);
  }
  const holds = ORDERS[operator];
  if (!numeric) return (text) => holds(compareTexts(text, value));
  return (text) => isNumber(text) && holds(compareNumbers(text, value));
}

export const compileTest = (test: ValueTest): CompiledTest => ({
  holds: predicateOf(test),
  negated: test.operator.startsWith('!'),
});
