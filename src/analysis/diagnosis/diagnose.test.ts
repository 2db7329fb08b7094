import { describe, expect, it } from 'vitest';
import type { Diagnosis } from './report';
import { call, diagnoseTraffic, handler, query, type Step } from './testing/traffic';

interface Shop {
  toCart?: number;
  fromWeb?: number;
  cartWork?: number;
}

function shop({ toCart = 2, fromWeb = 0, cartWork = 10 }: Shop = {}): Step {
  const cart = handler('cart: GET /cart', cartWork, query('cart', 'carts', 5));
  return handler(
    'web: GET /checkout',
    5,
    call('web', toCart + fromWeb, cart),
    call('web', 2 + fromWeb, handler('pay: POST /pay', 20, call('pay', toCart, cart))),
    call('web', 2 + fromWeb, handler('ads: GET /ads', 10)),
  );
}

const suspectsOf = ({ suspects }: Diagnosis): string[] =>
  suspects.filter(({ significant }) => significant).map(({ service }) => service);

describe('time', () => {
  it('says that nothing changed between like sides', async () => {
    const diagnosis = await diagnoseTraffic(
      () => shop(),
      () => shop(),
    );
    expect(diagnosis).toMatchObject({ verdict: 'nothing-changed', changed: false, worse: false });
    expect(diagnosis.map).toEqual({ services: [], links: [] });
  });

  it('names the service whose own time grew, and not those that wait for it', async () => {
    const diagnosis = await diagnoseTraffic(
      () => shop(),
      () => shop({ cartWork: 100 }),
    );
    expect(suspectsOf(diagnosis)).toEqual(['cart']);
    expect(diagnosis.summary).toMatch(/^cart got worse\. GET \/cart in cart spends \S+ longer in its own work/);
  });

  it('puts slow links down to the callee that they share', async () => {
    const diagnosis = await diagnoseTraffic(
      () => shop(),
      () => shop({ toCart: 200 }),
    );
    expect(suspectsOf(diagnosis)).toEqual(['cart']);
    expect(diagnosis.suspects[0].title).toMatch(/^Calls to cart spend .* longer in transit, from both its callers$/);
    expect(diagnosis.map.links.map(({ from, to }) => `${from} ${to}`).sort()).toEqual(['pay cart', 'web cart']);
  });

  it('puts slow links down to the caller that they share', async () => {
    const diagnosis = await diagnoseTraffic(
      () => shop(),
      () => shop({ fromWeb: 50 }),
    );
    expect(suspectsOf(diagnosis)).toEqual(['web']);
    expect(diagnosis.suspects[0].title).toMatch(/^Calls from web spend .* longer in transit, to all 3 callees$/);
  });
});
