import { traceKey } from '../../trace/ids';
import { readSpan } from '../../trace/readSpan';
import { Flag } from '../../trace/table';

const byKey = (attributes) => attributes.toSorted((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
const unpadded = (id) => id.replace(/^0+(?=[\da-f]+$)/, '');
const ofInputAlone = Flag.Fragment | Flag.Encoded;

function describeReference({ type, traceId, spanId, index, attributes }) {
  return JSON.stringify({ type, traceId: traceKey(traceId), spanId: unpadded(spanId), index, attributes });
}

/** All that a user can learn about a trace, apart from zeros before IDs and the order of attributes and references. */
export function describeTrace(trace) {
  const { table } = trace;
  const spans = Array.from({ length: table.count }, (_, index) => {
    const span = readSpan(trace, index);
    return {
      ...span,
      traceId: traceKey(span.traceId),
      spanId: unpadded(span.spanId),
      parent: table.parent[index],
      kind: table.kind[index],
      peer: table.peers[table.peer[index]],
      flags: table.flags[index] & ~ofInputAlone,
      attributes: byKey(span.attributes),
      events: span.events.map(({ time, attributes }) => ({ time, attributes: byKey(attributes) })),
      references: span.references.map(describeReference).sort(),
      referencedBy: span.referencedBy.map(describeReference).sort(),
    };
  });
  const { startTime, traceDuration, mainRoot, warnings } = table;
  return { startTime, traceDuration, mainRoot, warnings, spans };
}
