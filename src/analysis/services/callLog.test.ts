import { expect, test } from 'vitest';
import { drawJaegerTrace, openTraces } from '../../trace/testing/drawTrace';
import { CallLog } from './callLog';
import type { Dependency } from './calls';
import type { ServiceGraph } from './serviceGraph';

async function graphOf(picture: string, counted?: Dependency[]): Promise<ServiceGraph> {
  const log = new CallLog();
  const [trace] = await openTraces({ data: [drawJaegerTrace(picture)] });
  return log.graphOf([await log.read(trace)], counted);
}

const linksOf = ({ links, services }: ServiceGraph): string[] =>
  links.map(({ from, to, calls, figures }) => {
    const measured = figures
      ? `${figures.median / 1000}us, ${figures.failed} of ${figures.calls} failed`
      : 'unmeasured';
    return `${services[from].name} > ${services[to].name} x${calls}: ${measured}`;
  });

const peersOf = ({ services }: ServiceGraph): string[] =>
  services.flatMap(({ name, peer }) => (peer ? `${name} ${peer}` : []));

test('a call lasts as long as its caller waited, and fails if either end did', async () => {
  const graph = await graphOf(`
    web: GET / 0-1000
      web: GET 0-100 span.kind=client error=true
        cart: load 10-20 span.kind=server
      web: GET 100-300 span.kind=client
        cart: load 110-120 span.kind=server error=true
      web: GET 300-600 span.kind=client
        cart: load 310-320 span.kind=server
      ads: pick 600-650`);
  expect(linksOf(graph)).toEqual(['web > cart x3: 200us, 2 of 3 failed', 'web > ads x1: 50us, 0 of 1 failed']);
  expect(peersOf(graph)).toEqual([]);
});

test('databases and hosts are peers, and nested client spans are one call', async () => {
  const graph = await graphOf(`
    web: GET / 0-1000
      web: find 0-100 span.kind=client db.system=postgresql
        web: SELECT 10-90 span.kind=client db.system=postgresql
      web: POST 100-400 span.kind=client server.address=bank.example error=true
      web: render 400-500`);
  expect(linksOf(graph)).toEqual([
    'web > bank.example x1: 300us, 1 of 1 failed',
    'web > postgresql x1: 80us, 0 of 1 failed',
  ]);
  expect(peersOf(graph)).toEqual(['bank.example remote', 'postgresql database']);
});

test('a call that never reached a traced service counts on the link to it', async () => {
  const graph = await graphOf(`
    web: GET / 0-1000
      web: GET 0-100 span.kind=client peer.service=cart error=true
      web: GET 100-200 span.kind=client peer.service=cart
        cart: load 110-120 span.kind=server`);
  expect(linksOf(graph)).toEqual(['web > cart x2: 100us, 1 of 2 failed']);
  expect(peersOf(graph)).toEqual([]);
});

test("a store's counts take the place of a sample's, and add the links that it missed", async () => {
  const graph = await graphOf('web: GET / 0-1000\n  cart: load 0-100', [
    { parent: 'web', child: 'cart', callCount: 900 },
    { parent: 'job', child: 'mail', callCount: 2 },
  ]);
  expect(linksOf(graph)).toEqual(['web > cart x900: 100us, 0 of 1 failed', 'job > mail x2: unmeasured']);
  expect(peersOf(graph)).toEqual([]);
});
