import { addToCart, homePage, orderHistory, productPage, searchPage } from './browsing';
import { checkout, printLabels, type Scenario, type PlacedOrder } from './ordering';
import { Random } from './random';
import { recordTrace, type JaegerTrace, type Root } from './recorder';

const SEED = 16686;

/** Short of an hour, so that a search of the last hour still finds them all some minutes later. */
const PERIOD_US = 55 * 60 * 1e6;

/** A release of inventory makes its stock query slow, from this long before now. */
export const INCIDENT_US = 20 * 60 * 1e6;

const ORDERS_PER_BATCH = 5;

const times = <T>(count: number, value: T): T[] => Array<T>(count).fill(value);

/** How many of each request there are. The numbers are exact, so that every story is sure to be told. */
function traffic(queue: PlacedOrder[]): Root[] {
  const checkouts = (count: number, scenario?: Scenario): Root[] => times(count, checkout(queue, scenario));
  return [
    ...times(45, homePage()),
    ...times(75, productPage()),
    ...times(42, searchPage(false)),
    ...times(3, searchPage(true)),
    ...times(40, addToCart()),
    ...times(20, orderHistory()),
    ...checkouts(57),
    ...checkouts(10, 'flash-sale'),
    ...checkouts(7, 'gateway-hiccup'),
    ...checkouts(3, 'gateway-down'),
    ...checkouts(3, 'out-of-stock'),
  ];
}

/**
 * The last hour of a made-up shop, oldest first, as trace objects of Jaeger's query API. Only the times depend on
 * `now`, which is in epoch milliseconds.
 */
export function sampleTraces(now: number): JaegerTrace[] {
  const random = new Random(SEED);
  const queue: PlacedOrder[] = [];
  const requests = traffic(queue);
  const slot = Math.floor(PERIOD_US / (requests.length + 1));
  const traces: JaegerTrace[] = [];
  random.pickSeveral(requests, requests.length).forEach((request, index) => {
    const start = Math.floor(now) * 1000 - PERIOD_US + index * slot + random.integer(0, slot / 2);
    traces.push(recordTrace(request, random, start, start >= Math.floor(now) * 1000 - INCIDENT_US));
    if (queue.length === ORDERS_PER_BATCH) traces.push(recordTrace(printLabels(queue.splice(0)), random, start + 4e6));
  });
  return traces;
}
