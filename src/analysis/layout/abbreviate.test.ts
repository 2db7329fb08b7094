import { expect, test } from 'vitest';
import { abbreviate, commonStart } from './abbreviate';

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

test.each([
  [['shop-prod-cart', 'shop-prod-catalog'], 'shop-prod-'],
  [['shop.cart', 'shop.web', 'redis'], ''],
  [['shop-cart', 'shop-'], ''],
  [['shop-cart'], ''],
])('%j all begin with %j', (names, start) => {
  expect(commonStart(names)).toBe(start);
});
