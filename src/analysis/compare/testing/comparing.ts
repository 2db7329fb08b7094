import { labelOf } from '../../../trace/table';
import { drawTrace } from '../../../trace/testing/drawTrace';
import { compareTraces } from '../compareTraces';
import { namingSpan } from '../pairRows';

/** Compares two pictures. Each of `lines` is a row: its label, and its durations in µs, with `-` for a missing span. */
export async function comparePictures(pictureA, pictureB, options) {
  const [a, b] = [await drawTrace(pictureA, { traceId: 'a1' }), await drawTrace(pictureB, { traceId: 'b2' })];
  const { rows, summary, tokens } = await compareTraces(a, b, options);
  const lines = Array.from({ length: rows.count }, (_, row) => {
    const durations = [rows.a, rows.b].map((side) => (side.span[row] < 0 ? '-' : side.duration[row] / 1000));
    return `${'  '.repeat(rows.depth[row])}${labelOf(...namingSpan(rows, row, a.table, b.table))} ${durations.join(' ')}`;
  });
  const causes = summary.causes.map(({ change, kind, calls, operation }) => [change / 1000, kind, calls, operation]);
  return { a, b, rows, summary, tokens, lines, causes };
}

/** A root over back-to-back calls. Each is a duration, or `[duration, tags, label]`. */
export function run(calls) {
  let now = 0;
  const lines = calls.map((call) => {
    const [duration, tags = '', label = 'db: SELECT'] = [call].flat();
    return ` ${label} ${now}-${(now += duration)} ${tags}`;
  });
  return [`web: GET 0-${now}`, ...lines].join('\n');
}

/** Numbers from 0 to 1, the same ones each time. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
