import { expect, test } from 'vitest';
import { abbreviate, commonTrim } from './abbreviate';

test.each([
  [['cart', 'web'], 8, ['cart', 'web']],
  [['packetpanic.supervisor', 'packetpanic.detector'], 12, ['…supervisor', '…detector']],
  [['shop-prod-checkout-service', 'shop-prod-cart-service'], 10, ['…checkout…', '…cart…']],
  [['recommendationservice', 'currencyservice'], 10, ['recommend…', 'currency…']],
  [['analytics-service', 'product-catalog'], 12, ['analytics…', 'product-cat…']],
  [['authenticationgateway'], 9, ['auth…eway']],
])('%j in %i characters', (names, length, expected) => {
  expect(names.map((name) => abbreviate(name, names, length))).toEqual(expected);
});

test('names that differ only in the middle of a word stay apart', () => {
  const names = ['warehouse01westernregion', 'warehouse02westernregion', 'warehouse02easternregion'];
  const short = names.map((name) => abbreviate(name, names, 9));
  expect(new Set(short).size).toBe(3);
  expect(Math.max(...short.map(({ length }) => length))).toBeLessThanOrEqual(9);
});

test('an ending that few share is kept', () => {
  const names = ['ts-preserve-other-service', 'ts-order-other-service', 'ts-seat-service', 'ts-user-service'];
  expect(abbreviate(names[0], names, 16)).toBe('…preserve-other…');
});

test.each([
  [
    ['shop-cart', 'shop-web'],
    ['shop-cart', 'shop-web'],
  ],
  [
    ['shop-prod-cart', 'shop-prod-catalog'],
    ['…cart', '…catalog'],
  ],
  [
    ['ts-seat-service', 'ts-ui-service'],
    ['…seat…', '…ui…'],
  ],
  [
    ['shop.checkout', 'redis'],
    ['shop.checkout', 'redis'],
  ],
  [
    ['shop-checkout', 'shop-'],
    ['shop-checkout', 'shop-'],
  ],
  [['shop-checkout'], ['shop-checkout']],
])('%j are trimmed alike to %j', (names, expected) => {
  const trim = commonTrim(names, (trim) => names.every((name) => trim(name).length <= 12));
  expect(names.map(trim)).toEqual(expected);
});
