import { expect, test } from 'vitest';
import { pairAttributes } from './differingAttributes';

const attributes = (...entries) =>
  entries.map(([key, value]) => ({ key, type: typeof value === 'number' ? 'int64' : 'string', value }));

test('tells changed, added and removed attributes from those that are the same as text', () => {
  const { differing, same } = pairAttributes(
    attributes(['url', '/a'], ['code', 200], ['gone', ''], ['tag', 'x'], ['id', '9007199254740993']),
    attributes(['code', '200'], ['url', '/b'], ['tag', 'x'], ['tag', 'y'], ['id', '9007199254740992']),
  );
  expect(differing.map(({ key, a, b }) => [key, a && a.value, b && b.value])).toEqual([
    ['gone', '', null],
    ['id', '9007199254740993', '9007199254740992'],
    ['tag', null, 'y'],
    ['url', '/a', '/b'],
  ]);
  expect(same.map(({ key }) => key)).toEqual(['code', 'tag']);
});

test('pairs an attribute with itself under another name, unless a side has both', () => {
  const { differing, same } = pairAttributes(
    attributes(['http.method', 'GET'], ['peer.service', 'cart'], ['db.system', 'redis']),
    attributes(
      ['http.request.method', 'GET'],
      ['service.peer.name', 'tax'],
      ['db.system', 'redis'],
      ['db.system.name', 'redis'],
    ),
  );
  expect(differing.map(({ key }) => key)).toEqual(['db.system.name', 'peer.service → service.peer.name']);
  expect(same.map(({ key }) => key)).toEqual(['db.system', 'http.method → http.request.method']);
});
