import { nameOf, type SpanIndex, type SpanTable } from './table';

/** Where some spans of one table are in a later table of the same trace. Those that are gone are left out. */
export function sameSpans(from: SpanTable, spans: readonly SpanIndex[], to: SpanTable): SpanIndex[] {
  if (spans.length === 0) return [];
  const identity = (table: SpanTable, span: SpanIndex): string =>
    `${table.idHigh[span]} ${table.idLow[span]} ${table.kind[span]} ${nameOf(table, span)}`;
  const wantedLows = new Set(spans.map((span) => from.idLow[span]));
  const wanted = new Set(spans.map((span) => identity(from, span)));
  const found: SpanIndex[] = [];
  for (let span = 0; span < to.count; span++) {
    if (wantedLows.has(to.idLow[span]) && wanted.delete(identity(to, span))) found.push(span);
  }
  return found;
}
