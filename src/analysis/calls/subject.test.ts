import { expect, test } from 'vitest';
import { drawJaegerTrace, openTrace } from '../../trace/testing/drawTrace';
import { subjectOf } from './subject';

async function shown(name, attributes, below = '') {
  const drawn = drawJaegerTrace(`web: root 0-9\n  web: ${name} 1-8 span.kind=client${below}`);
  drawn.spans[1].tags.push(...Object.entries(attributes).map(([key, value]) => ({ key, type: 'string', value })));
  const subject = subjectOf(await openTrace(drawn), 1);
  return [subject?.text, subject?.host].filter(Boolean).join(' at ');
}

test.each([
  ['GET', { 'http.url': 'https://ann:pw@api.example/orders/17?key=1' }, '/orders/{id} at api.example'],
  ['HTTP POST', { 'http.method': 'POST', 'url.path': '/pay' }, '/pay'],
  ['POST', { 'server.address': 'api.example' }, 'api.example'],
  ['post', { 'http.path': 'app-execute' }, '/app-execute'],
  ['GET', {}, ''],
  ['GET /orders', { 'http.url': 'https://api.example/orders' }, ''],
  ['SELECT', { 'db.statement': 'SELECT extract(day from t), (select 1 from b) FROM "items" WHERE id = 7' }, 'items'],
  ['SELECT', { 'db.statement': 'SELECT count(*) FROM (SELECT a FROM orders) AS x' }, 'orders'],
  ['INSERT shop', { 'db.statement': 'INSERT INTO notes(a) VALUES (1)' }, 'notes'],
  ['pg.query', { 'db.statement': 'update stock set n = 1' }, 'stock'],
  ['SELECT', { 'db.sql.table': 'items' }, 'items'],
  ['SELECT shop.items', { 'db.statement': 'SELECT a FROM items' }, ''],
  ['GET', { 'db.system': 'redis', 'db.statement': 'GET session:17' }, 'session:?'],
  ['repo.query:flags', { 'db.statement': 'SELECT a FROM flags' }, ''],
  ['connect', { 'db.system': 'postgresql' }, ''],
])('%s with %j', async (name, attributes, expected) => {
  expect(await shown(name, attributes)).toBe(expected);
});

test("a call takes its server's route, and needs no host", async () => {
  const server = '\n    pricing: GET /price/<sku> 2-7 span.kind=server';
  expect(await shown('GET', { 'http.url': 'http://10.0.0.1/price/a' }, server)).toBe('/price/{sku}');
});
