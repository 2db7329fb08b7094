import { expect, test } from 'vitest';
import { packageParts, qualifiedParts, withoutPackages } from './nameParts';

test.each([
  ['a2a.server.events.EventQueue.close', ['', 'a2a.server.events.', 'EventQueue.close']],
  ['GET /api/v1/orders/{id}', ['GET ', '/api/v1/', 'orders/{id}']],
  ['shop::cart::Cart::get', ['', 'shop::cart::', 'Cart::get']],
  ['ChatOpenAI.chat', undefined],
  ['SELECT a.b, a.c FROM a', undefined],
])('the parts of %s', (name, parts) => {
  expect(qualifiedParts(name) && Object.values(qualifiedParts(name))).toEqual(parts);
});

test.each([
  ['a2a.server.events.event_queue.EventQueue.close', ['a2a.server.events.event_queue', '.', 'EventQueue.close']],
  ['grpc.health.v1.internal.HealthService/Check', ['grpc.health.v1.internal', '.', 'HealthService/Check']],
  ['oteldemo.CartService/GetCart', undefined],
  ['/assets/javascripts/vendor/application.min.js', undefined],
  ['connect cart.production.svc.cluster.local', undefined],
])('the package of %s', (name, parts) => {
  expect(packageParts(name) && Object.values(packageParts(name))).toEqual(parts);
});

test('a sentence loses its packages, and keeps its hosts and routes', () => {
  const call = 'web → orders.production.eu-west-1.svc.cluster.local: GET /assets/javascripts/vendor/application.min.js';
  expect(withoutPackages(`40% in a2a.server.events.event_queue.EventQueue.close, under ${call}`)).toBe(
    `40% in …EventQueue.close, under ${call}`,
  );
  const host = 'web → orders.production.internal.svc.cluster.local: GET /';
  expect(withoutPackages(host)).toBe(host);
});
