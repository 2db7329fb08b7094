import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { recordOfRow } from '../../trace/readSpan';
import type { Resource } from '../../trace/span';
import type { Row } from '../../trace/spanRows';
import { Flag, hasFlag } from '../../trace/table';
import { SECOND } from '../../trace/time';
import { inLargePieces, writeJson } from '../json/writing';
import { toOtlpResource, toOtlpSpan } from './write';

/**
 * Gathers the rows of each resource. Arrival order settles ties between spans with one start or one ID, so a span that
 * would overtake such a rival waits for another round of the resources.
 */
function groupByResource({ table, rows, rowOf }: Trace): Row[][] {
  const resources = new Numbering<Resource>();
  const numbers = rowOf.map((_, row) => resources.numberOf(rows.originOf(row).resource));
  const round = resources.items.length;
  const hasStart = new Uint8Array(rows.count);
  rowOf.forEach((row, span) => (hasStart[row] = Number(!hasFlag(table, span, Flag.NoStart))));
  const groups = new Map<number, Row[]>();
  const lastByStart = new Map<number, number>();
  const lastById = new Map<number, number>();
  for (let row = 0; row < rows.count; row++) {
    const start = hasStart[row] ? rows.startSeconds[row] * SECOND + rows.startNanos[row] : 0;
    const earliest = Math.max(lastByStart.get(start) ?? 0, lastById.get(rows.idLow[row]) ?? 0);
    const number = numbers[row];
    const place = number + Math.ceil((earliest - number) / round) * round;
    lastByStart.set(start, place);
    lastById.set(rows.idLow[row], place);
    if (!groups.has(place)) groups.set(place, []);
    groups.get(place)!.push(row);
  }
  return [...groups].sort(([a], [b]) => a - b).map(([, members]) => members);
}

function* scopePieces(trace: Trace, members: Row[]): Generator<string> {
  let openScope: string | undefined;
  for (const row of members) {
    const shared = trace.rows.originOf(row).attributes.length;
    const { span, scope } = toOtlpSpan(recordOfRow(trace, row), trace.table.traceId, shared);
    const scopeText = writeJson(scope);
    yield scopeText === openScope ? ',' : `${openScope ? ']},' : ''}{"scope":${scopeText},"spans":[`;
    yield writeJson(span);
    openScope = scopeText;
  }
  yield ']}';
}

function* requestPieces(traces: Iterable<Trace>): Generator<string> {
  yield '{"resourceSpans":[';
  let separator = '';
  for (const trace of traces) {
    for (const [index, members] of groupByResource(trace).entries()) {
      const resource = toOtlpResource(
        trace.rows.originOf(members[0]).resource,
        index === 0 ? trace.table.warnings : [],
      );
      yield `${separator}{"resource":${writeJson(resource)},"scopeSpans":[`;
      yield* scopePieces(trace, members);
      yield ']}';
      separator = ',';
    }
  }
  yield ']}';
}

/** An OTLP/JSON export request, in pieces, holding the spans as they were recorded. */
export function exportOtlp(traces: Iterable<Trace>): Generator<string> {
  return inLargePieces(requestPieces(traces));
}
