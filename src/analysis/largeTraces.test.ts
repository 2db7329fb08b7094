import { expect, test } from 'vitest';
import { overviewOf } from '../trace/overview';
import { openTrace } from '../trace/testing/drawTrace';
import { jaegerTraceOf } from '../trace/testing/randomTrace';
import { correctClockSkew } from './timing/clockSkew';
import { findCriticalPath, listSections } from './criticalPath/criticalPath';
import { findSpans } from './search/find';
import { selfTime } from './timing/selfTime';

const N = 100_000;

test.for([
  ['deep', (n) => ({ refs: [[n]], start: n, duration: 4 * N - 2 * n }), { depth: N, sections: 2 * N - 1, self: 2 }],
  ['wide', (n) => ({ refs: [[1]], start: N - n, duration: 2 * N }), { depth: 2, sections: 3, self: N + 2 }],
  [
    'sequential',
    (n) => ({ refs: [[1]], start: 3 * n, duration: 2 }),
    { depth: 2, sections: 2 * N - 1, self: 2 * N + 2 },
  ],
])('100,000 spans %s', async ([, childAt, expected]) => {
  const spans = Array.from({ length: N }, (_, n) => ({
    ...(n === 0 ? { duration: 4 * N } : childAt(n)),
    ...{ id: n + 1, name: n === 7 ? 'needle' : 'hay', service: `s${n % 3}` },
  }));
  const trace = await openTrace(jaegerTraceOf(spans.reverse()));
  const { table } = trace;
  const sections = listSections(table, findCriticalPath(table));
  expect({ depth: overviewOf(table).depth, sections: sections.length, self: selfTime(table, 0) / 1000 }).toEqual(
    expected,
  );
  expect(sections.reduce((sum, { start, end }) => sum + end - start, 0)).toBe(table.duration[0]);
  expect(await findSpans(trace, 'needle')).toHaveLength(1);
  expect(correctClockSkew(table).moves).toEqual([]);
});
