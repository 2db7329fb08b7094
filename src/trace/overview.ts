import { Flag, nameOf, NO_SPAN, serviceOf, traceName, type SpanTable } from './table';
import type { Nanoseconds } from './time';

/** The counts that head a trace. */
export interface TraceOverview {
  traceId: string;
  name: string;
  rootService: string;
  rootOperation: string;
  duration: Nanoseconds;
  spans: number;
  roots: number;
  /** Spans that name no service add nothing. */
  services: number;
  errors: number;
  /** Spans whose parent is missing. Above zero, the trace is incomplete. */
  orphans: number;
  /** The number of levels: 1 for a lone span. */
  depth: number;
}

export function overviewOf(table: SpanTable): TraceOverview {
  const named = new Uint8Array(table.services.length);
  let [roots, errors, orphans, deepest] = [0, 0, 0, 0];
  for (let span = 0; span < table.count; span++) {
    const flags = table.flags[span];
    if (table.parent[span] === NO_SPAN) roots++;
    if (flags & Flag.Error) errors++;
    if (flags & Flag.MissingParent) orphans++;
    if (!(flags & Flag.NoService)) named[table.service[span]] = 1;
    deepest = Math.max(deepest, table.depth[span]);
  }
  return {
    traceId: table.traceId,
    name: traceName(table),
    rootService: serviceOf(table, table.mainRoot),
    rootOperation: nameOf(table, table.mainRoot),
    duration: table.traceDuration,
    spans: table.count,
    roots,
    services: named.reduce((sum, one) => sum + one, 0),
    errors,
    orphans,
    depth: deepest + 1,
  };
}
