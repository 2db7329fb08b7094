import { Flag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import type { PairRows } from './pairRows';

type Column = Int32Array | Float64Array | Uint8Array;

/** A removed span can have the ID of a span of B, and a URL must still tell them apart. A false alarm is harmless. */
function flagSharedIds(flags: Int32Array, idLow: Int32Array): void {
  const seen = new Set<number>();
  idLow.forEach((id, row) => {
    if (seen.has(id)) flags[row] |= Flag.SharedId;
    seen.add(id);
  });
}

/**
 * The rows as a span table, so that the code for collapsing, naming and linking to spans works on them too. Each row is
 * its span of B, or of A where it was removed.
 */
export function mergedTable(rows: PairRows, a: SpanTable, b: SpanTable): SpanTable {
  const { count, parent, subtreeEnd, depth } = rows;
  const [spanInA, spanInB] = [rows.a.span, rows.b.span];
  /** A's texts are listed after B's, so its indexes into them move up by `shift`. */
  function merge<Values extends Column>(of: (table: SpanTable) => Values, shift = 0): Values {
    const [inA, inB] = [of(a), of(b)];
    const values = new (inB.constructor as new (length: number) => Values)(count);
    for (let row = 0; row < count; row++) {
      values[row] = spanInB[row] === NO_SPAN ? inA[spanInA[row]] + shift : inB[spanInB[row]];
    }
    return values;
  }
  const idTexts = new Map<SpanIndex, string>();
  for (const [span, text] of a.idTexts) idTexts.set(rows.a.rowOf[span], text);
  for (const [span, text] of b.idTexts) idTexts.set(rows.b.rowOf[span], text);
  const services = [...new Set([...b.services, ...a.services])];
  const serviceIndex = new Map(services.map((service, at) => [service, at]));
  const [flags, idLow] = [merge((table) => table.flags), merge((table) => table.idLow)];
  flagSharedIds(flags, idLow);
  return {
    ...b,
    ...{ count, parent, subtreeEnd, depth, idTexts, services, flags, idLow },
    mainRoot: rows.b.rowOf[b.mainRoot],
    traceDuration: Math.max(a.traceDuration, b.traceDuration),
    start: merge((table) => table.start),
    duration: merge((table) => table.duration),
    kind: merge((table) => table.kind),
    service: merge((table) => {
      const indexes = table.services.map((service) => serviceIndex.get(service)!);
      return table.service.map((service) => indexes[service]);
    }),
    name: merge((table) => table.name, b.names.length),
    names: b.names.concat(a.names),
    peer: merge((table) => table.peer, b.peers.length),
    peers: b.peers.concat(a.peers),
    idHigh: merge((table) => table.idHigh),
    idDigits: merge((table) => table.idDigits),
    links: { from: [], to: [], followsFrom: [] },
  };
}
