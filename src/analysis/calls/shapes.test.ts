import { expect, test } from 'vitest';
import { commandShape, nameShape, pathShape, queryShape, routeShape, splitUrl, withoutColumns } from './shapes';

test.for([
  [
    "SELECT * FROM t1 WHERE a = 'it''s' AND b = -1.5e3 AND c = TRUE",
    'SELECT * FROM t1 WHERE a = ? AND b = ? AND c = ?',
  ],
  [
    'SELECT a FROM t WHERE b = $1 OR c = %(c_1)s OR d = :d OR e = @p0 OR f = %s',
    'SELECT a FROM t WHERE b = ? OR c = ? OR d = ? OR e = ? OR f = ?',
  ],
  ['SELECT a FROM t WHERE id IN (1, 2,3)', 'SELECT a FROM t WHERE id IN (?)'],
  ["INSERT INTO t VALUES (1, 'a'), (2, 'b')", 'INSERT INTO t VALUES (?)'],
  ["SELECT a::text\n  FROM t -- why\n/*traceparent='00-ab-01'*/", 'SELECT a::text FROM t'],
  [
    'SELECT "t"."a 1" FROM "t" JOIN "u" ON "t"."id" = "u"."id"',
    'SELECT "t"."a 1" FROM "t" JOIN "u" ON "t"."id" = "u"."id"',
  ],
  ["SELECT a FROM t WHERE path = '/* no comment' AND b = 2", 'SELECT a FROM t WHERE path = ? AND b = ?'],
  ["SELECT a FROM t WHERE name = 'cut sho", 'SELECT a FROM t WHERE name = ?'],
  ['{"find":"users","filter":{"age":17,"name":"ann"}}', '{"find":"users","filter":{"age":?,"name":?}}'],
])('%s', ([statement, shape]) => expect(queryShape(statement)).toBe(shape));

test.for([
  ['GET user:17:name', 'GET user:?:?'],
  ['SET session:abc hello there', 'SET session:? ?'],
  ['PING', 'PING'],
])('%s', ([statement, shape]) => expect(commandShape(statement)).toBe(shape));

test.for([
  ['/api/v2/items/17?page=2', '/api/v2/items/{id}'],
  ['/oauth2/users/ann@example.com/sku-9', '/oauth2/users/{id}/{id}'],
  ['/api/travel2service/3f2b8c1e-77aa-4a0e-9d55-0c1d2e3f4a5b', '/api/travel2service/{id}'],
])('%s', ([path, shape]) => expect(pathShape(path)).toBe(shape));

test('routes keep their words, and spell parameters one way', () => {
  expect(routeShape('/a/nplus1/<int:i>/:name/{id:[0-9]+}/[slug]')).toBe('/a/nplus1/{i}/{name}/{id}/{slug}');
  expect(['GET /user/17', 'shop.v1.Cart/Get2'].map(nameShape)).toEqual(['GET /user/{id}', 'shop.v1.Cart/Get2']);
});

test('a host is shown without its credentials', () => {
  expect(splitUrl('https://ann:secret@shop:8443/a?b')).toEqual({ host: 'shop:8443', path: '/a?b' });
});

test('only a long list of columns is left out', () => {
  expect(withoutColumns('SELECT id, name, price, created_at FROM t WHERE a')).toBe('SELECT … FROM t WHERE a');
  expect(withoutColumns('SELECT count(*) FROM t')).toBe('SELECT count(*) FROM t');
});
