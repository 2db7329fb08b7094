import { describe, expect, it } from 'vitest';
import type { Diagnosis } from './report';
import {
  call,
  diagnoseTraffic,
  failing,
  handler,
  query,
  tagged,
  traceIdOf,
  work,
  type Step,
  type Traffic,
} from './testing/traffic';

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

const page = (...children: Step[]): Step => handler('web: GET /page', 20, ...children);
const times = (count: number, step: Step): Step[] => Array<Step>(count).fill(step);
const stock = (own = 10, pod = 'a'): Step => call('web', 2, handler(`stock@${pod}: GET /stock`, own));

describe('what matters', () => {
  it('is not a large ratio of a time that nobody would notice', async () => {
    const traffic =
      (own: number): Traffic =>
      () =>
        page(stock(500), work('web: log', own));
    expect((await diagnoseTraffic(traffic(0.2), traffic(2))).verdict).toBe('nothing-changed');
  });

  it('is a small ratio of most of the request', async () => {
    expect(
      suspectsOf(
        await diagnoseTraffic(
          () => page(stock(500)),
          () => page(stock(700)),
        ),
      ),
    ).toEqual(['stock']);
  });

  it('is a slowdown that is spread over many operations', async () => {
    const traffic =
      (own: number): Traffic =>
      () =>
        page(...Array.from({ length: 30 }, (_, at) => work(`web: step-${at}`, own)));
    expect(await diagnoseTraffic(traffic(10), traffic(15))).toMatchObject({
      worse: true,
      suspects: [{ service: 'web' }],
    });
  });

  it('may be a change for the better', async () => {
    const diagnosis = await diagnoseTraffic(
      () => page(stock(100)),
      () => page(stock(10)),
    );
    expect(diagnosis).toMatchObject({ changed: true, worse: false });
    expect(diagnosis.summary).toMatch(/^stock changed\. GET \/stock in stock spends \S+ less/);
  });

  it('is never one trace, however many spans it has', async () => {
    const traffic: Traffic = (trace) => page(...times(trace === 50 ? 300 : 3, stock(trace === 50 ? 900 : 10)));
    expect((await diagnoseTraffic(traffic, traffic)).verdict).toBe('nothing-changed');
  });
});

describe('databases', () => {
  const traffic =
    (carts: number, orders: number): Traffic =>
    () =>
      page(
        call('web', 2, handler('cart: GET /cart', 5, query('cart', 'carts', carts))),
        query('web', 'orders', orders),
      );

  it('puts one slow query down to its service', async () => {
    const diagnosis = await diagnoseTraffic(traffic(5, 5), traffic(80, 5));
    expect(suspectsOf(diagnosis)).toEqual(['cart']);
    expect(diagnosis.map.links).toMatchObject([{ from: 'cart', to: 'postgresql', kind: 'link-time' }]);
  });

  it('names the database if it is slow for several services', async () => {
    expect(suspectsOf(await diagnoseTraffic(traffic(5, 5), traffic(80, 80)))).toEqual(['postgresql']);
  });
});

describe('like with like', () => {
  it.each([
    ['routes', ['web: GET /cheap', 'web: GET /dear']],
    ['first calls of a catch-all root', ['web: /*', 'web: /*']],
  ])('takes no change in the mix of %s for a suspect', async (_, [cheap, dear]) => {
    const request = (isDear: boolean): Step => {
      const calls = times(isDear ? 8 : 1, call('api', 2, handler('stock: GET /stock', isDear ? 90 : 3)));
      return handler(
        isDear ? dear : cheap,
        1,
        call('web', 2, handler(`api: GET /${isDear ? 'dear' : 'cheap'}`, 5, ...calls)),
      );
    };
    const diagnosis = await diagnoseTraffic(
      (trace) => request(trace % 10 === 0),
      (trace) => request(trace % 10 > 0),
    );
    expect(diagnosis.verdict).toBe('nothing-changed');
    expect(diagnosis.notes).toEqual([
      expect.stringMatching(/^The mix of requests differs.* from (10% to 90%|90% to 10%)/),
    ]);
  });

  it('takes IDs out of names', async () => {
    const traffic =
      (own: number): Traffic =>
      (trace) =>
        handler(`web: GET /items/${trace}`, own);
    expect((await diagnoseTraffic(traffic(10), traffic(90))).suspects[0].evidence[0].operation).toBe('GET /items/{id}');
  });
});

describe('failures', () => {
  const checkout = (fails: boolean): Step => {
    const mark = (step: Step): Step => (fails ? failing(step) : step);
    const charge = mark(tagged(fails ? 'error.message=declined' : '', work('pay: charge', 5)));
    return mark(page(mark(call('web', 2, mark(handler('pay: POST /pay', 2, charge)))), ...(fails ? [] : [stock()])));
  };

  it('are put down to where they began, with their reason and their cost', async () => {
    const diagnosis = await diagnoseTraffic(
      (trace) => checkout(trace % 20 === 0),
      (trace) => checkout(trace % 2 === 0),
    );
    expect(suspectsOf(diagnosis)).toEqual(['pay']);
    const [{ title, evidence, cost }] = diagnosis.suspects;
    expect(title).toBe('charge in pay fails in 50% of traces, up from 5%');
    expect(evidence[0]).toMatchObject({ reason: 'declined', distribution: { before: [38, 2], after: [20, 20] } });
    expect(cost.text).toBe('All requests pass through it: 50% of them fail, up from 5%');
  });

  it('are found in a handler that only one side has', async () => {
    const traffic: Traffic = () => page(call('web', 2, failing(handler('ads: GET /ads', 1))));
    const { suspects } = await diagnoseTraffic(() => page(), traffic);
    expect(suspects[0].title).toBe('GET /ads in ads fails in 100% of traces, up from 0%');
  });

  it('are no news at their usual rate', async () => {
    const traffic: Traffic = (trace) => checkout(trace % 3 === 0);
    expect((await diagnoseTraffic(traffic, traffic)).verdict).toBe('nothing-changed');
  });

  it.each(['http://stock.shop.svc/other', 'http://10.0.0.7/stock'])(
    'name the service that no longer answers at %s',
    async (url) => {
      const refused = failing(tagged(`span.kind=client http.url=${url}`, work('web: GET', 1)));
      const diagnosis = await diagnoseTraffic(
        () => page(stock()),
        () => page(refused),
      );
      expect(suspectsOf(diagnosis)).toEqual(['stock']);
    },
  );
});

describe('calls', () => {
  it('that multiply are put down to the caller, with all that they cost', async () => {
    const diagnosis = await diagnoseTraffic(
      () => page(stock()),
      () => page(...times(11, stock())),
    );
    expect(suspectsOf(diagnosis)).toEqual(['web']);
    const [{ title, cost, worse }] = diagnosis.suspects;
    expect([title, worse]).toEqual(['GET /page in web calls stock (GET /stock) 11 times, up from 1', true]);
    expect(cost.addedTime / 120e6).toBeCloseTo(1, 1);
  });

  it('that are new are worse only if the requests are slower', async () => {
    const withNew = (...steps: Step[]): Promise<Diagnosis> =>
      diagnoseTraffic(
        () => page(),
        () => page(...steps),
      );
    expect(await withNew(...times(12, query('web', 'items', 3)))).toMatchObject({
      worse: true,
      suspects: [{ title: 'GET /page in web now calls postgresql (SELECT items) 12 times, in 100% of traces' }],
    });
    expect(await withNew(work('web: validate', 0.01))).toMatchObject({ changed: true, worse: false });
  });

  it('that vanish are traced to the deepest handler that changed', async () => {
    const cart = (...children: Step[]): Step => call('web', 2, handler('cart: GET /cart', 5, ...children));
    const { suspects } = await diagnoseTraffic(
      () => page(cart(query('cart', 'carts', 3)), stock()),
      () => page(cart()),
    );
    expect(suspects.map(({ title }) => title)).toEqual([
      'GET /cart in cart no longer calls postgresql (SELECT carts), as it did in 100% of traces',
      'GET /page in web no longer calls stock (GET /stock), as it did in 100% of traces',
    ]);
  });

  it('that always depended on the input are no suspect', async () => {
    const traffic =
      (tenths: number): Traffic =>
      (trace) =>
        page(...(trace % 10 < tenths ? [work('web: translate', 0.1)] : []));
    expect((await diagnoseTraffic(traffic(3), traffic(7), 200)).verdict).toBe('nothing-changed');
  });
});

describe('instances and attributes', () => {
  it('finds one slow instance of five', async () => {
    const traffic =
      (slow: number): Traffic =>
      (trace) =>
        page(stock(trace % 5 === 3 ? slow : 10, `pod${trace % 5}`));
    const [{ title, evidence }] = (await diagnoseTraffic(traffic(10), traffic(300), 100)).suspects;
    expect(title).toMatch(/^GET \/stock in stock spends over \S+ in its own work in 20% of traces, up from 0%$/);
    expect(evidence[0].concentration?.text).toBe(
      'Concentrated in k8s.pod.name=pod3: 100% of the traces with it show the change, and 0% of those without.',
    );
  });

  it('tells instances apart that every trace calls', async () => {
    const traffic =
      (slow: number): Traffic =>
      () =>
        page(stock(10, 'a'), stock(slow, 'b'));
    const [{ evidence }] = (await diagnoseTraffic(traffic(10), traffic(300))).suspects;
    expect(evidence[0].concentration).toMatchObject({ type: 'within', value: 'b' });
  });

  it("finds a request's attribute, but not one that tells the outcome", async () => {
    const traffic =
      (slow: number): Traffic =>
      (trace) =>
        tagged(
          `http.status_code=${trace % 2 ? 206 : 200} tenant=${trace % 2 ? 'big' : 'small'}`,
          page(stock(trace % 2 ? slow : 10)),
        );
    const [{ evidence }] = (await diagnoseTraffic(traffic(10), traffic(300))).suspects;
    expect(evidence[0].concentration).toMatchObject({ service: 'web', key: 'tenant', value: 'big' });
  });

  it('names none if all are slow alike', async () => {
    const traffic =
      (own: number): Traffic =>
      (trace) =>
        page(stock(own, `pod${trace % 2}`));
    expect((await diagnoseTraffic(traffic(10), traffic(300))).suspects[0].evidence[0].concentration).toBeUndefined();
  });
});

describe('the report', () => {
  it.each([
    [0, 300, 'too-few-traces'],
    [4, 300, 'too-few-traces'],
    [6, 300, 'changed'],
    [9, 10, 'too-few-traces'],
    [10, 10, 'nothing-changed'],
  ])('with %i traces a side, of which the later take %ims, says %s', async (count, own, verdict) => {
    expect(
      (
        await diagnoseTraffic(
          () => page(stock(10)),
          () => page(stock(own)),
          count,
        )
      ).verdict,
    ).toBe(verdict);
  });

  it('names a rare request that only one side has', async () => {
    const diagnosis = await diagnoseTraffic(
      () => page(),
      (trace) => (trace % 40 < 2 ? handler('jobs: run', 900) : page()),
    );
    expect(diagnosis.notes).toContain(
      '2 traces after could not be compared, since the other side has no such requests: jobs: run.',
    );
  });

  it('does not clear sides that have no request in common', async () => {
    const diagnosis = await diagnoseTraffic(
      () => page(),
      () => handler('jobs: run', 900),
    );
    expect(diagnosis.verdict).toBe('too-few-traces');
    expect(diagnosis.notes).toContain(
      '40 traces after could not be compared, since the other side has no such requests: jobs: run.',
    );
  });

  it('is plain data, with every trace in its distributions and an example of each side', async () => {
    const diagnosis = await diagnoseTraffic(
      () => page(stock(10)),
      () => page(stock(300)),
    );
    expect(JSON.parse(JSON.stringify(diagnosis))).toEqual(diagnosis);
    const [{ distribution, examples }] = diagnosis.suspects[0].evidence;
    expect([distribution.before, distribution.after].map((bins) => bins.reduce((a, b) => a + b))).toEqual([40, 40]);
    expect([examples.before.traceId < traceIdOf(40), examples.after.traceId >= traceIdOf(40)]).toEqual([true, true]);
    expect(examples.after.span).toBe('0000000000000003');
  });
});
