import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasCorpus, readCorpus } from '../../formats/testing/corpus';
import { buildServiceGraph, partOf } from './serviceGraph';

/** `web>cart 7` is seven calls from web to cart. */
const dependenciesOf = (text) =>
  text.split(', ').map((link) => {
    const [parent, child, count] = link.split(/[> ]/);
    return { parent, child, callCount: Number(count) };
  });

function drawn(graph, focus, maxLinks?) {
  const around = focus && { depth: Infinity, side: 'both', ...focus, service: graph.indexOf.get(focus.service) };
  const nameOf = (service) => graph.services[service].name;
  const { links, services } = partOf(graph, around, maxLinks);
  return {
    links: links.map((link) => `${nameOf(graph.links[link].from)}>${nameOf(graph.links[link].to)}`).join(' '),
    services: services.map(nameOf).sort().join(' '),
  };
}

const SHOP = buildServiceGraph(
  dependenciesOf('edge>web 90, web>cart 50, web>ads 70, cart>db 400, job>db 5, db>disk 30, cart>cart 2, admin>cart 1'),
  ['idle', 'web'],
);

test('sums repeated pairs, drops nameless ones, and does not depend on their order', () => {
  const dependencies = dependenciesOf('a>b 2, b>a 5, a>b 4, a>a 1, >b 9, __proto__>a 5');
  const graph = buildServiceGraph(dependencies);
  expect(graph.services.map(({ name, callsIn, callsOut }) => [name, callsIn, callsOut])).toEqual([
    ['__proto__', 0, 5],
    ['a', 11, 7],
    ['b', 6, 5],
  ]);
  expect(drawn(graph).links).toBe('a>b __proto__>a b>a a>a');
  expect(buildServiceGraph(dependencies.toReversed())).toEqual(graph);
});

test('without a focus, draws the busiest links and the services that have none', () => {
  expect(drawn(SHOP, undefined, 2)).toEqual({ links: 'cart>db edge>web', services: 'cart db edge idle web' });
});

test.each([
  [{ depth: 1 }, 'cart>db web>cart cart>cart admin>cart'],
  [{ depth: 2 }, 'cart>db web>cart edge>web db>disk cart>cart admin>cart'],
  [{ side: 'callers' }, 'web>cart edge>web cart>cart admin>cart'],
  [{ side: 'callees' }, 'cart>db db>disk cart>cart'],
])("a focus with %o leaves out its callers' other callees, and its callees' other callers", (focus, links) => {
  expect(drawn(SHOP, { service: 'cart', ...focus }).links).toBe(links);
});

test('a focus without links is drawn alone, and a cycle is walked once', () => {
  expect(drawn(SHOP, { service: 'idle' })).toEqual({ links: '', services: 'idle' });
  expect(drawn(buildServiceGraph(dependenciesOf('a>b 3, b>c 2, c>a 1')), { service: 'a' }).links).toBe('a>b b>c c>a');
});

test('no limit cuts a service off from the focus', () => {
  const name = fc.constantFrom(...'abcdefgh');
  const links = fc.array(fc.record({ parent: name, child: name, callCount: fc.nat(5) }), {
    minLength: 1,
    size: 'medium',
  });
  fc.assert(
    fc.property(links, fc.integer({ min: 1, max: 4 }), (dependencies, depth) => {
      const graph = buildServiceGraph(dependencies);
      const reached = new Set([0]);
      for (const link of partOf(graph, { service: 0, depth, side: 'both' }, Infinity).links) {
        const { from, to } = graph.links[link];
        expect(reached.has(from) || reached.has(to)).toBe(true);
        reached.add(from).add(to);
      }
    }),
    { seed: 9 },
  );
});

test('draws 150 links whole, and 40 of more', () => {
  const chain = (length) => Array.from({ length }, (_, n) => ({ parent: `s${n}`, child: `s${n + 1}`, callCount: 1 }));
  expect(partOf(buildServiceGraph(chain(150))).links).toHaveLength(150);
  const long = buildServiceGraph(chain(20_000));
  expect(partOf(long, { service: 0, depth: Infinity, side: 'both' })).toMatchObject({
    links: { length: 40 },
    linksInReach: 20_000,
  });
});

test.skipIf(!hasCorpus)('reads a real graph of 1,238 services', () => {
  const graph = buildServiceGraph(JSON.parse(readCorpus('api/dependencies-large.json')));
  expect([graph.services.length, graph.links.length, graph.links[0].calls]).toEqual([1238, 4271, 214_774]);
  expect(partOf(graph, { service: graph.indexOf.get('Service43'), depth: 1, side: 'both' }).linksInReach).toBe(235);
});
