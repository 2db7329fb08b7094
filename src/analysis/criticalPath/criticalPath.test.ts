import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../formats/testing/arbitraries';
import { hasCorpus, readCase, readCorpus } from '../../formats/testing/corpus';
import { normalizeSpanId } from '../../trace/ids';
import { childrenOf, endOf, nameOf, NO_SPAN, spanIdOf } from '../../trace/table';
import { drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { childrenIn, forest, jaegerTraceOf } from '../../trace/testing/randomTrace';
import { findCompletionPath, listCompletion } from './completionPath';
import {
  findCriticalPath,
  joinsRequest,
  listSections,
  sectionsIn,
  subtreesOnPath,
  subtreeStretches,
  subtreeTime,
} from './criticalPath';
import { totalLength } from './steps';

const sectionsOf = (table, label = nameOf) =>
  listSections(table, findCriticalPath(table)).map(
    ({ span, start, end }) => `${label(table, span)} ${start / 1000}-${end / 1000}`,
  );

test.for([
  ['the child that finishes last', 's: r 0-100\n s: a 10-60\n s: b 20-80', 'r 0-20, b 20-80, r 80-100'],
  ['an overlap of 1%, trimmed', 's: r 0-200\n s: a 0-100\n s: b 99-200', 'a 0-99, b 99-200'],
  ['no sibling that overlaps more', 's: r 0-200\n s: a 0-100\n s: b 98-200', 'r 0-98, b 98-200'],
  ['children clipped to their parent', 's: r 10-50\n s: a 0-20\n s: b 40-90\n s: c 60-70', 'a 10-20, r 20-40, b 40-50'],
  ['no consumer under a producer', 's: r 0-9 span.kind=producer\n s: a 1-5 span.kind=consumer', 'r 0-9'],
  ['a consumer under anything else', 's: r 0-9\n s: a 1-5 span.kind=consumer', 'r 0-1, a 1-5, r 5-9'],
  ['each root', 's: r 0-9\ns: q 5-20', 'r 0-9, q 5-20'],
  [
    'the work under an anchor, not the span that closes it',
    's: r 0-1\n s: closing 0-100\n s: a 10-40\n s: b 50-90',
    'r 0-10, a 10-40, r 40-50, b 50-90, r 90-100',
  ],
  ['a closing span that is all there is', 's: r 0-1\n s: closing 0-100', 'closing 0-100'],
  ['a first step under an anchor', 's: r 0-1\n s: a 0-40\n s: b 40-90', 'a 0-40, b 40-90'],
])('goes through %s', async ([, picture, path]) => {
  expect(sectionsOf((await drawTrace(picture)).table).join(', ')).toBe(path);
});

test('passes through all three agents of a swarm', async () => {
  const { table } = await openTrace(readCase('swarm-run.json'));
  const { onPath } = findCriticalPath(table);
  const agents = childrenOf(table, 0).filter((span) => nameOf(table, span).startsWith('subagent:'));
  expect(agents.map((span) => onPath[span])).toEqual([1, 1, 1]);
});

/** The rule as the design states it, by recursion over plain spans. */
function naivePath(spans, span, from, to) {
  const blocks = (child) => !child.refs[0][1] && !(span.kind === 'producer' && child.kind === 'consumer');
  let candidates = childrenIn(spans, span)
    .filter(blocks)
    .map((child) => ({ child, start: Math.max(child.start, from), end: Math.min(child.start + child.duration, to) }))
    .filter(({ start, end }) => end > start);
  const sections = [];
  for (let cursor = to; ;) {
    candidates = candidates.filter(({ start, end }) => end - cursor <= (end - start) / 100);
    const [last] = candidates.sort((a, b) => b.end - a.end || a.child.start - b.child.start || a.child.id - b.child.id);
    const ownStart = last ? Math.min(last.end, cursor) : from;
    if (cursor > ownStart) sections.unshift({ span, start: ownStart, end: cursor });
    if (!last) return sections;
    sections.unshift(...naivePath(spans, last.child, last.start, ownStart));
    cursor = last.start;
  }
}

test('agrees with the plain rule on any forest where it makes no guess', async () => {
  const property = fc.asyncProperty(forest(), async (spans) => {
    const { table } = await openTrace(jaegerTraceOf(spans));
    fc.pre(findCriticalPath(table).guesses.size === 0);
    const roots = spans.filter(({ refs }) => refs.length === 0).sort((a, b) => a.start - b.start);
    const zero = Math.min(...spans.map(({ start }) => start));
    const sections = roots.flatMap((root) => naivePath(spans, root, root.start, root.start + root.duration));
    expect(sectionsOf(table)).toEqual(
      sections.map(({ span, start, end }) => `${span.id - 1} ${start - zero}-${end - zero}`),
    );
  });
  await fc.assert(property, runs(1000));
});

/** Long enough for work to outlive its parent by more than rounding, and with some roots made orphans. */
const oddForest = forest(0).map((spans) =>
  spans.map(({ start, duration, refs, ...span }) => ({
    ...span,
    start: start * 100,
    duration: duration * 100,
    refs: span.id % 4 === 0 ? [[99]] : refs,
  })),
);

function expectToTile(sections, from, to) {
  expect([from, ...sections.map(({ end }) => end)]).toEqual([...sections.map(({ start }) => start), to]);
}

test("a root's sections cover it exactly, and the completion path's the trace, whatever is guessed", async () => {
  const reasons = new Set();
  const property = fc.asyncProperty(oddForest, async (spans) => {
    const { table } = await openTrace(jaegerTraceOf(spans));
    const path = findCriticalPath(table);
    for (const { reason } of path.guesses.values()) reasons.add(reason);
    for (const root of childrenOf(table, NO_SPAN).filter((one) => !joinsRequest(path, one))) {
      expectToTile(sectionsIn(table, path, subtreesOnPath(table, path, root)), table.start[root], endOf(table, root));
    }
    for (let span = 0; span < table.count; span++) {
      const time = subtreeTime(table, path, span);
      expect(totalLength(subtreeStretches(table, path, span))).toBe(time);
      if (time > 0 || (table.parent[span] !== NO_SPAN && path.guesses.size === 0))
        expect(path.onPath[span]).toBe(Number(time > 0));
      for (const { start, end } of sectionsIn(table, path, [span]).filter((section) => section.span === span)) {
        expect([start >= table.start[span], end <= endOf(table, span)]).toEqual([true, true]);
      }
    }
    const completion = findCompletionPath(table, path);
    if (completion) expectToTile(listCompletion(table, completion), 0, table.traceDuration);
  });
  await fc.assert(property, runs(1000));
  expect(reasons.size).toBeGreaterThan(1);
});

describe.skipIf(!hasCorpus)("CRISP's expected paths", () => {
  test.for(['crisp-16-nested', 'crisp-10-overlapping-siblings'])('%s', async (name) => {
    const { table } = await openTrace(readCorpus(`jaeger/${name}.json`));
    const expected = JSON.parse(readCorpus(`jaeger/${name}.expected-critical-path.json`))
      .spans.flatMap(({ spanID, segments }) =>
        segments.map(([start, end]) => ({ id: normalizeSpanId(spanID), start, end })),
      )
      .filter(({ start, end }) => end > start)
      .sort((a, b) => a.start - b.start);
    // CRISP lets siblings overlap by their jitter; here the earlier one is trimmed.
    const trimmed = expected.map(
      ({ id, start, end }, at) => `${id} ${start}-${Math.min(end, expected[at + 1]?.start ?? end)}`,
    );
    expect(sectionsOf(table, spanIdOf)).toEqual(trimmed);
  });
});
