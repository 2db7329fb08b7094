import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { attributeText } from '../../trace/span';
import type { SpanIndex } from '../../trace/table';

/** Keys that say how or where a call went, and not which call it was. */
const INCIDENTAL =
  /(^|[._-])(thread|port|ip(v\d)?|sock|network|error|status|time|timestamp|duration|tokens?|token_count|size|length|bytes)([._-]|$)/i;

/** One attribute's value on each span of two lists. */
export type AttributeValues = [Map<SpanIndex, string>, Map<SpanIndex, string>];

/**
 * The attribute that best says which of some like calls is which, such as `db.statement` or `http.url`: it varies
 * among them, and at least half of the shorter list has a value that the other list has too.
 */
export function findDistinguishingAttribute(
  traces: [Trace, Trace],
  lists: [SpanIndex[], SpanIndex[]],
): AttributeValues | undefined {
  const byKey = new Map<string, AttributeValues>();
  lists.forEach((spans, side) => {
    for (const span of spans) {
      for (const { key, type, value } of readRecord(traces[side], span).attributes) {
        if (type === 'bool' || type === 'float64') continue;
        if (!byKey.has(key)) byKey.set(key, [new Map(), new Map()]);
        byKey.get(key)![side].set(span, attributeText(value));
      }
    }
  });

  let best: AttributeValues | undefined;
  let maxShared = 0;
  for (const [key, values] of byKey) {
    const [inA, inB] = values.map((ofSide) => new Set(ofSide.values()));
    if (Math.max(inA.size, inB.size) < 2 || INCIDENTAL.test(key)) continue;
    const shared = [...inA].filter((value) => inB.has(value)).length;
    const recurring = [inB, inA].map(
      (other, side) => [...values[side].values()].filter((one) => other.has(one)).length,
    );
    const isCommon = 2 * Math.min(...recurring) >= Math.min(lists[0].length, lists[1].length);
    if (isCommon && shared > maxShared) [best, maxShared] = [values, shared];
  }
  return best;
}
