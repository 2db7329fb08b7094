import { drawJaegerTrace, EPOCH_US } from '../../src/trace/testing/drawTrace';

export const CART = '00000000000000a1';
export const PAY = 'b2'.repeat(16);
export const HEALTH = 'c3'.repeat(16);

/** On the root of `CART`. */
export const AWKWARD_VALUES = {
  spaces: ' two  words ',
  quotes: `say "hi" it's`,
  signs: 'a=b:c&d#e+f%20g?h',
  'C:\\path': 'C:\\temp\\',
  名前: '注文 №5 🛒',
};

const cart = drawJaegerTrace(
  `
  web: GET /cart 0-9000 status=200
    cart/v2: load 1000-3000 cache=miss
    cart/v2: load 4000-5000 cache=hit`,
  { traceId: CART },
);
cart.spans[0].tags.push(...Object.entries(AWKWARD_VALUES).map(([key, value]) => ({ key, type: 'string', value })));

const pay = drawJaegerTrace(
  `
  web: POST /pay 0-2000000 status=502
    pay: charge 0-500000
    pay: charge 500000-1500000 error=true`,
  { traceId: PAY, startUs: EPOCH_US + 10e6 },
);

/** Oldest first, ten seconds apart, from 2026-09-21 14:13:20 UTC. */
export const SHOP = [
  cart,
  pay,
  drawJaegerTrace('web: GET /health 0-500', { traceId: HEALTH, startUs: EPOCH_US + 20e6 }),
];

/** `web: GET /item/N` lasts N ms and starts N seconds in, from 1. */
export function manyTraces(count: number): object[] {
  return Array.from({ length: count }, (_, index) => {
    const n = index + 1;
    const picture = `web: GET /item/${n} 0-${n * 1000}\n  db: SELECT 100-900 error=${n % 50 === 0}`;
    return drawJaegerTrace(picture, {
      traceId: n.toString(16).padStart(4, '0').repeat(8),
      startUs: EPOCH_US + n * 1e6,
    });
  });
}
