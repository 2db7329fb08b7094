import { expect, test } from 'vitest';
import { drawTrace } from '../../trace/testing/drawTrace';
import { unpaced } from '../common/pacing';
import { callLabel, callsOf } from './calls';

const CLIENT = 'span.kind=client';

test.for([
  [`web: GET 1-9 ${CLIENT} url.full=http://shop:80/items/7?x=1`, 'web → shop:80: GET /items/{id}'],
  [`web: fetch 1-9 ${CLIENT} http.method=post http.url=http://shop/carts/7`, 'web → shop: fetch POST /carts/{id}'],
  [`web: GET 1-9 ${CLIENT} url.template=/users/:name service.peer.name=auth`, 'web → auth: GET /users/{name}'],
  [
    `web: GET 1-9 ${CLIENT} url.full=http://h/users/ann\n  auth: GET 2-8 http.route=/users/:name`,
    'web → auth: GET /users/{name}',
  ],
  [`web: HTTP POST 1-9 ${CLIENT}\n  seats: /seats/left 2-8`, 'web → seats: POST /seats/left'],
  [`web: GET 1-9 ${CLIENT} url.full=http://h/cart/7\n  proxy: /* 2-8`, 'web → proxy: GET /cart/{id}'],
  ['web: publish 1-9 span.kind=producer messaging.destination=orders', 'web: publish orders'],
  ['web: find 1-9 db.system=mongodb db.mongodb.collection=users', 'web: find users'],
  ['web: find 1-9 db.system=mongodb db.mongodb.collection=users db.statement={"id":7}', 'web: find users {"id":?}'],
  ['web: call 1-9 gen_ai.tool.name=get_alerts', 'web: call get_alerts'],
  ['web: render 1-9', 'web: render'],
])('%s', async ([picture, label]) => {
  expect(callLabel(callsOf(await drawTrace(`web: root 0-10\n ${picture}`)).of(1))).toBe(label);
});

test('siblings are alike for folding only if they are the same call', async () => {
  const query = (at, text) => `\n web: SELECT ${at}-${at + 1} db.statement=${text}`;
  const trace = await drawTrace(`web: root 0-10${query(1, 'orders()')}${query(2, 'items(1)')}${query(3, 'items(2)')}`);
  const [, orders, one, other] = await callsOf(trace).amongSiblings(unpaced);
  expect([orders === one, one === other]).toEqual([false, true]);
});
