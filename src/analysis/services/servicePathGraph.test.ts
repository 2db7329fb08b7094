import { expect, test } from 'vitest';
import { drawJaegerTrace, drawTrace, openTrace, spanIdOfLine } from '../../trace/testing/drawTrace';
import { unpaced } from '../common/pacing';
import { MAX_PATH_NODES, servicePathGraphOf } from './servicePathGraph';
import { MAX_HOPS } from './servicePaths';

const USUAL = { hopsUp: Infinity, hopsDown: Infinity, showsOperations: false, density: 'ppe', hidden: [] };

const tablesOf = (pictures) =>
  Promise.all(pictures.map(async (picture, n) => (await drawTrace(picture, { traceId: `a${n}`.repeat(8) })).table));

async function pathsOf(pictures, focus, options = {}) {
  const [service, operation = ''] = focus.split(':');
  return servicePathGraphOf(await tablesOf(pictures), { ...USUAL, focus: { service, operation }, ...options }, unpaced);
}

const nameOf = ({ service, operation }) => (operation ? `${service}:${operation}` : service);
const edgesOf = ({ nodes, edges }) =>
  edges.map(({ from, to, calls }) => `${nameOf(nodes[from])}>${nameOf(nodes[to])} ${calls}`).sort();
const namesOf = ({ nodes }) => nodes.map(nameOf).sort().join(' ');

const BROWSE = `
  edge: in 0-100
    web: home 1-99
      web: render 2-90
        cart: load 10-20
          cart: query 11-19
            db: select 12-18
        cart: load 30-60 error=true
          db: select 32-34
        ads: pick 61-70`;

const PAY = `
  job: nightly 0-100
    cart: clear 10-50
      stock: release 11-40
        db: update 12-16
    mail: send 60-70`;

test('keeps the calls that lead to the focus and follow from it, and counts a shared caller once', async () => {
  const paths = await pathsOf([BROWSE, PAY, 'web: health 0-1'], 'cart');
  expect(edgesOf(paths)).toEqual(['cart>db 2', 'cart>stock 1', 'edge>web 1', 'job>cart 1', 'stock>db 1', 'web>cart 2']);
  expect(paths.nodes[0]).toMatchObject({
    service: 'cart',
    distance: 0,
    traces: 2,
    spans: 3,
    errors: 1,
    totalDuration: 80_000,
  });
  expect(paths.nodes.find(({ service }) => service === 'web')).toMatchObject({ distance: -1, traces: 1, spans: 1 });
  expect(paths.operations).toEqual(['clear', 'load', 'query']);
  expect(paths.services).toEqual(['ads', 'cart', 'db', 'edge', 'job', 'mail', 'stock', 'web']);
});

test('lists each trace behind a node once: failures first, then the slowest', async () => {
  const { nodes } = await pathsOf([PAY, 'cart: load 0-45', BROWSE], 'cart');
  expect(nodes[0].examples).toEqual([
    { traceId: 'a2'.repeat(8), traceName: 'edge: in', spanId: spanIdOfLine(7), duration: 30_000, failed: true },
    { traceId: 'a1'.repeat(8), traceName: 'cart: load', spanId: spanIdOfLine(1), duration: 45_000, failed: false },
    { traceId: 'a0'.repeat(8), traceName: 'job: nightly', spanId: spanIdOfLine(2), duration: 40_000, failed: false },
  ]);
});

test('the focus can be an operation inside a service', async () => {
  expect(edgesOf(await pathsOf([BROWSE, PAY], 'cart:query', { showsOperations: true }))).toEqual([
    'cart:load>cart:query 1',
    'cart:query>db:select 1',
    'edge:in>web:home 1',
    'web:home>cart:load 1',
  ]);
});

test('hops and hidden services cut the paths', async () => {
  const cut = await pathsOf([BROWSE, PAY], 'cart', { hopsUp: 1, hopsDown: 2 });
  expect([namesOf(cut), cut.goesOn]).toEqual(['cart db db job stock web', { up: true, down: false }]);
  expect(namesOf(await pathsOf([BROWSE], 'cart', { hopsUp: 0, hopsDown: 0 }))).toBe('cart');
  expect(namesOf(await pathsOf([BROWSE, PAY], 'cart', { hidden: ['web', 'stock'] }))).toBe('cart db job');
});

const TANGLE = `
  x: a 0-100
    hub: a 1-99
      x: a 2-9
      x: a 10-20
        z: a 11-19
      y: a 30-40
        z: a 31-39
          hub: a 32-38
      z: a 50-60`;

test.each([
  ['mc', 'hub x y z'],
  ['up-vs-down', 'hub hub x x y z'],
  ['per-level', 'hub hub x x y z z'],
  ['ppe', 'hub hub x x y z z z'],
  ['ext-vs-int', 'hub hub x x x y z z z'],
])('the density %s gives the nodes %s', async (density, names) => {
  const paths = await pathsOf([TANGLE], 'hub', { density });
  expect(namesOf(paths)).toBe(names);
  expect(paths.edges.reduce((sum, { calls }) => sum + calls, 0)).toBe(8);
  expect(new Set(paths.nodes.map(({ id }) => id)).size).toBe(paths.nodes.length);
});

test('without a focus it takes the commonest root, whatever the order of the traces', async () => {
  const tables = await tablesOf([PAY, BROWSE, BROWSE]);
  const options = { ...USUAL, focus: { service: '', operation: '' } };
  const paths = await servicePathGraphOf(tables, options, unpaced);
  expect(paths.nodes[0]).toMatchObject({ service: 'edge', traces: 2 });
  expect(await servicePathGraphOf(tables.toReversed(), options, unpaced)).toEqual(paths);
});

test('a focus that no trace has is a node without traces', async () => {
  expect((await pathsOf([BROWSE], 'cart:nothing')).nodes).toMatchObject([{ traces: 0, examples: [] }]);
});

test('of too many nodes, those that most traces reach stay', async () => {
  const wide = ['web: in 0-9', ...Array.from({ length: 400 }, (_, n) => `  s${n}: op 1-2`)].join('\n');
  const paths = await pathsOf([wide, 'web: in 0-9\n  s399: op 1-2'], 'web');
  expect(paths).toMatchObject({
    nodes: { length: MAX_PATH_NODES },
    edges: { length: MAX_PATH_NODES - 1 },
    leftOut: 101,
  });
  expect(paths.nodes[1]).toMatchObject({ service: 's399', traces: 2 });
});

test('a trace 20,000 deep, with the focus at every level, is followed for a bounded number of hops', async () => {
  const comb = drawJaegerTrace('a: op 0-9\nb: op 0-9\nleaf: op 0-9');
  const [a, b, leaf] = comb.spans;
  const under = (span, id, parent) => ({
    ...span,
    spanID: spanIdOfLine(id),
    references: parent > 0 ? [{ refType: 'CHILD_OF', traceID: comb.traceID, spanID: spanIdOfLine(parent) }] : [],
  });
  comb.spans = Array.from({ length: 20_000 }, (_, n) => [
    under(n % 2 ? b : a, n + 1, n),
    under(leaf, 1e6 + n, n + 1),
  ]).flat();
  const options = { ...USUAL, focus: { service: 'leaf', operation: '' } };
  const paths = await servicePathGraphOf([(await openTrace(comb)).table], options, unpaced);
  expect(paths).toMatchObject({ nodes: { length: 1 + 2 * MAX_HOPS }, goesOn: { up: true } });
  expect(paths.nodes[0].spans).toBe(20_000);
}, 120_000);
