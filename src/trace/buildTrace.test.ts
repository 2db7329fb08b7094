import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../formats/testing/arbitraries';
import { overviewOf } from './overview';
import { readSpan } from './readSpan';
import { endOf, findSpanById, Flag, hasFlag, nameOf, NO_SPAN, traceName } from './table';
import { drawJaegerTrace, drawTrace, openTrace, openTraces, TRACE_ID } from './testing/drawTrace';
import { outline } from './testing/outline';
import { childrenIn, forest, jaegerTraceOf } from './testing/randomTrace';

const OTHER = 'ffff';
const build = (spans) => openTrace(jaegerTraceOf(spans));
const outlineOf = async (spans) => outline((await build(spans)).table);

describe('odd traces', () => {
  test.for([
    [
      'a cycle is cut above its earliest span',
      [
        { id: 1, refs: [[2]], start: 1, duration: 5 },
        { id: 2, refs: [[1]] },
      ],
      ['s: 1 0-10 CycleCut', '  s: 0 1-6'],
    ],
    [
      'a cycle is cut at a follows-from edge first',
      [
        { id: 1, refs: [[2, true]], start: 1 },
        { id: 2, refs: [[1]] },
      ],
      ['s: 0 1-11 CycleCut', '  s: 1 0-10 OutsideParent'],
    ],
    ['a span is not its own parent', [{ id: 1, refs: [[1]] }], ['s: 0 0-10 SelfReference']],
    ['a parent of zero is none', [{ id: 1, refs: [[0]] }], ['s: 0 0-10']],
    ['an orphan is a root', [{ id: 1, refs: [[9]] }], ['s: 0 0-10 MissingParent']],
    [
      'a reference to another trace is no parent',
      [{ id: 1 }, { id: 2, refs: [[1, false, OTHER]] }],
      ['s: 0 0-10', 's: 1 0-10 OtherTrace'],
    ],
    [
      'a repeated ID loses no span, and the first has the children',
      [{ id: 1 }, { id: 1, name: '0' }, { id: 2, refs: [[1]] }],
      ['s: 0 0-10 RepeatedId', '  s: 2 0-10', 's: 0 0-10 RepeatedId'],
    ],
    ['a span may name no service', [{ id: 1, service: '' }], ['unknown-service: 0 0-10 NoService']],
    ['a negative duration is zero', [{ id: 1, duration: -5 }], ['s: 0 0-0 NegativeDuration']],
    ['so is one written as unsigned', [{ id: 1, duration: '18446744073709551611' }], ['s: 0 0-0 NegativeDuration']],
    ['a missing duration is zero', [{ id: 1, duration: null }], ['s: 0 0-0 NoDuration']],
    ['so is one of centuries', [{ id: 1, duration: 1e40 }], ['s: 0 0-0 NoDuration']],
    [
      'a root without a start begins with its descendants',
      [{ id: 1 }, { id: 2, start: null }, { id: 3, refs: [[2]], start: 5 }],
      ['s: 1 5-15 NoStart', '  s: 2 5-15', 's: 0 0-10'],
    ],
    [
      'a child may reach outside its parent, which is odd unless it follows from it',
      [{ id: 1 }, { id: 2, refs: [[1]], start: 5 }, { id: 3, refs: [[1, true]], start: 6 }],
      ['s: 0 0-10', '  s: 1 5-15 OutsideParent', '  ~s: 2 6-16'],
    ],
  ])('%s', async ([, spans, picture]) => expect(await outlineOf(spans)).toEqual(picture));

  test.for([undefined, 0, -1, 1790000000000, '1790000000000000000', '18384608476909551616', 1e90, 'soon'])(
    'a start of %s among wall-clock times takes that of its parent',
    async (startTime) => {
      const spans = [{ id: 1 }, { id: 2, refs: [[1]], start: 2, duration: 8 }];
      const odd = { id: 3, refs: [[2]], duration: 3, fields: { startTime } };
      expect(await outlineOf([...spans, odd])).toEqual(['s: 0 0-10', '  s: 1 2-10', '    s: 2 2-5 NoStart']);
    },
  );

  test.for([0n, -20n, 1790000000000000000n])('times that all count from %s are taken as they are', async (zero) => {
    const at = (offset) => ({ startTime: String(zero + offset) });
    const spans = [
      { id: 1, fields: at(0n) },
      { id: 2, refs: [[1]], duration: 3, fields: at(4n) },
    ];
    expect(await outlineOf(spans)).toEqual(['s: 0 0-10', '  s: 1 4-7']);
  });

  test('a span tells what was odd, and a cut edge stays a link at both ends', async () => {
    const trace = await build([
      { id: 1, refs: [[2, true]] },
      { id: 2, refs: [[1]] },
    ]);
    expect(readSpan(trace, 0)).toMatchObject({
      warnings: [expect.stringMatching(/cycle/)],
      references: [{ index: 1 }],
    });
    expect(readSpan(trace, 1)).toMatchObject({ warnings: [], referencedBy: [{ type: 'follows-from', index: 0 }] });
  });
});

test('errors are counted and show on ancestors', async () => {
  const { table } = await drawTrace(`
    web: root 0-9 error=false
      db: a 1-2 otel.status_code=ERROR
      db: b 2-5 error=no
        db: c 3-4 error=true
      db: d 6-7 otel.status_code=OK`);
  expect([...table.flags]).toEqual([Flag.ErrorBelow, Flag.Error, Flag.ErrorBelow, Flag.Error, 0]);
  expect(overviewOf(table)).toMatchObject({ spans: 5, roots: 1, services: 2, errors: 2, orphans: 0, depth: 3 });
});

test('a span counts once across files, and a different span with its ID counts again', async () => {
  const file = drawJaegerTrace('web: root 0-9\n db: query 1-2');
  expect((await openTrace(file, file)).table.count).toBe(2);
  expect((await openTrace(file, drawJaegerTrace('web: root 0-8'))).table.count).toBe(3);
});

test('all spellings of a trace ID are one trace', async () => {
  const ids = ['00000000000000AB', '000000000000000000000000000000ab', 'AAAAAAAAAKs=', TRACE_ID];
  const traces = await openTraces({ spans: ids.map((traceID, at) => ({ traceID, spanID: `${at + 1}` })) });
  expect(traces.map(({ table }) => table.count)).toEqual([3, 1]);
});

describe('against the rules, written out naively', () => {
  const reference = fc.tuple(fc.nat(9), fc.boolean(), fc.constantFrom(TRACE_ID, TRACE_ID, TRACE_ID, OTHER));
  const graph = fc
    .array(fc.record({ refs: fc.array(reference, { maxLength: 3 }), start: fc.nat(5) }), { minLength: 1, maxLength: 8 })
    .map((spans) => spans.map((span, at) => ({ ...span, id: at + 1, name: String(at) })));
  const earliest = (spans) => spans.toSorted((a, b) => a.start - b.start || a.id - b.id);

  function naiveTree(spans) {
    const find = (id) => spans.find((span) => span.id === id);
    const claims = (span) => span.refs.filter(([id, , trace]) => trace === TRACE_ID && id !== 0 && id !== span.id);
    const edges = new Map();
    for (const span of spans) {
      const resolving = claims(span).filter(([id]) => find(id));
      const edge = resolving.find(([, follows]) => !follows) ?? resolving[0];
      if (edge) edges.set(span, { parent: find(edge[0]), follows: edge[1] });
    }
    const hasChildOfEdge = (span) => edges.get(span)?.follows === false;
    const orphans = spans.filter(
      (span) => !hasChildOfEdge(span) && claims(span).some(([, follows]) => !follows || !edges.has(span)),
    );
    for (const span of spans) {
      const walk = [];
      let at = span;
      for (; at && !walk.includes(at); at = edges.get(at)?.parent) walk.push(at);
      const cycle = at ? earliest(walk.slice(walk.indexOf(at))) : [];
      edges.delete(cycle.find((one) => edges.get(one).follows) ?? cycle[0]);
    }
    const under = (parent) => earliest(spans.filter((span) => edges.get(span)?.parent === parent));
    const list = (span, depth) => {
      const below = under(span).flatMap((child) => list(child, depth + 1));
      return [{ name: span.name, depth, follows: edges.get(span)?.follows ?? false, size: below.length + 1 }, ...below];
    };
    const roots = under(undefined);
    const named = roots.find((root) => !orphans.includes(root)) ?? roots[0];
    return { records: roots.flatMap((root) => list(root, 0)), name: `s: ${named.name}` };
  }

  test('any graph of references gives the same tree and name', async () => {
    const property = fc.asyncProperty(graph, async (spans) => {
      const { table } = await build(spans);
      const records = Array.from(table.depth, (depth, span) => ({
        name: nameOf(table, span),
        depth,
        follows: hasFlag(table, span, Flag.FollowsFrom),
        size: table.subtreeEnd[span] - span,
      }));
      const above = (span) => table.depth.subarray(0, span).lastIndexOf(table.depth[span] - 1);
      expect({ records, name: traceName(table) }).toEqual(naiveTree(spans));
      expect([...table.parent]).toEqual(records.map((_, span) => above(span)));
    });
    await fc.assert(property, runs(1000));
  });

  test('any anchor takes the extent of its descendants', async () => {
    const property = fc.asyncProperty(forest(0), async (spans) => {
      const { table } = await build(spans);
      const zero = Math.min(...spans.map(({ start }) => start));
      const family = (span) => [span, ...childrenIn(spans, span).flatMap(family)];
      for (let index = 0; index < table.count; index++) {
        const span = spans[nameOf(table, index)];
        const lastEnd = Math.max(...family(span).map(({ start, duration }) => start + duration));
        const isAnchor = span.duration <= 1 && lastEnd > span.start + span.duration;
        const extent = isAnchor
          ? [Math.min(...family(span).map(({ start }) => start)), lastEnd]
          : [span.start, span.start + span.duration];
        expect([table.start[index], endOf(table, index)]).toEqual(extent.map((at) => (at - zero) * 1000));
        expect(hasFlag(table, index, Flag.Anchor)).toBe(isAnchor);
      }
    });
    await fc.assert(property, runs(300));
  });
});

describe('100,000 spans', () => {
  const many = (spanAt) => build(Array.from({ length: 100_000 }, (_, at) => ({ name: 'n', ...spanAt(at) })));

  test('in one cycle', async () => {
    const { table } = await many((at) => ({ id: at + 1, refs: [[at || 100_000]] }));
    expect(overviewOf(table)).toMatchObject({ spans: 100_000, roots: 1, depth: 100_000 });
  });

  test('with one ID', async () => {
    const { table } = await many((at) => ({ id: 7, start: at }));
    expect(table.flags.filter((flags) => flags === Flag.RepeatedId)).toHaveLength(100_000);
    expect([findSpanById(table, '7', 99_999), findSpanById(table, '8')]).toEqual([99_999, NO_SPAN]);
  });
});
