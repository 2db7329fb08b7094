import { nameOf } from '../../../trace/table';
import { drawJaegerTrace } from '../../../trace/testing/drawTrace';
import { Match } from '../../layout/rows';
import { evaluateQuery } from '../evaluate';
import { parseQuery } from '../parse';

const tag = (key, value, type = 'string') => ({ key, type, value });

/** Times are in µs. Self times: checkout 100ms, call 20ms, GetCart 60ms, Charge 100ms; the leaves have their own. */
export function drawShop() {
  const shop = drawJaegerTrace(`
web: checkout 0-1000000 span.kind=server http.status_code=200 name=alice version=1.10
  web: call 50000-250000 span.kind=client http.status_code=404 url=/cart?id=7
    cart: GetCart 60000-240000 span.kind=server version=1.1
      cart: SELECT 80000-200000 span.kind=client db.system=postgresql
  web: render 100000-200000 ratio=0.5 day=2026-03-01
  payment: Charge 300000-900000 span.kind=internal error=true
    gateway: POST 350000-850000 span.kind=client error=true order.id=9007199254740993
  ~mail: send 900000-1000000 span.kind=producer order.id=9007199254740992 error=false`);
  const [, , , , , charge, post] = shop.spans;
  charge.tags.push(tag('http.status_code', '502'), tag('note', 'Said "no"\nTwice'));
  post.tags.push(tag('try', 1, 'int64'), tag('try', 2, 'int64'));
  post.logs.push({ timestamp: post.startTime, fields: [tag('event', 'Timeout'), tag('level', 'error')] });
  shop.processes['p-cart'].tags.push(tag('region', 'eu-west'));
  return shop;
}

/** The names of the spans that match, in table order. */
export async function matchingNames(trace, text) {
  const matches = await evaluateQuery(trace, parseQuery(text));
  return [...matches].flatMap((match, span) => (match === Match.Match ? nameOf(trace.table, span) : [])).join(' ');
}
