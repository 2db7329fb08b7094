import fc from 'fast-check';
import { EPOCH_US, spanIdOfLine, TRACE_ID } from './drawTrace';

/**
 * A Jaeger trace from plain spans: `{id, refs: [[id, follows?, traceId?]], start, duration, service, kind, tags}`, with
 * small numbers for IDs and µs for times. A span is named after its position in the list unless it has a `name`.
 */
export function jaegerTraceOf(spans) {
  return {
    traceID: TRACE_ID,
    spans: spans.map(({ id, refs = [], start = 0, duration = 10, service = 's', kind, tags = [], ...rest }, at) => ({
      traceID: TRACE_ID,
      spanID: spanIdOfLine(id),
      operationName: rest.name ?? String(at),
      references: refs.map(([to, follows, traceID = TRACE_ID]) => ({
        refType: follows ? 'FOLLOWS_FROM' : 'CHILD_OF',
        traceID,
        spanID: spanIdOfLine(to),
      })),
      startTime: start === null ? undefined : EPOCH_US + start,
      duration,
      tags: kind ? [...tags, { key: 'span.kind', type: 'string', value: kind }] : tags,
      process: { serviceName: service },
      ...rest.fields,
    })),
  };
}

/** Near round numbers, so that times often tie, touch, or overlap by about 1%. */
const time = fc
  .tuple(fc.nat(6), fc.constantFrom(0, 0, 0, 1, 2, 3, 50))
  .map(([hundreds, rest]) => hundreds * 100 + rest);

/** Plain spans that form a forest, parents first. None is short enough to be an anchor unless `shortest` allows. */
export function forest(shortest = 2) {
  const span = fc.record({
    pick: fc.nat(99),
    follows: fc.constantFrom(false, false, false, false, true),
    start: time,
    duration: time.map((length) => Math.max(shortest, length)),
    kind: fc.constantFrom(undefined, undefined, 'client', 'server', 'producer', 'consumer'),
    service: fc.constantFrom('a', 'b'),
  });
  return fc.array(span, { minLength: 1, maxLength: 14, size: 'max' }).map((spans) =>
    spans.map(({ pick, follows, ...rest }, at) => {
      const isRoot = at === 0 || pick > 94;
      return { ...rest, id: at + 1, refs: isRoot ? [] : [[1 + (pick % (pick < 50 ? Math.min(at, 2) : at)), follows]] };
    }),
  );
}

export const childrenIn = (spans, parent) => spans.filter(({ refs }) => refs[0]?.[0] === parent.id);
