import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { decodeAt } from '../../trace/readSpan';
import type { Resource } from '../../trace/span';
import type { RecordIndex } from '../../trace/spanRecords';
import { Flag, hasFlag } from '../../trace/table';
import { SECOND } from '../../trace/time';
import { inLargePieces, writeJson } from '../json/writing';
import { toOtlpResource, toOtlpSpan } from './write';

/**
 * Gathers the records of each resource. Arrival order settles ties between spans with one start or one ID, so a span that
 * would overtake such a rival waits for another round of the resources.
 */
function groupByResource({ table, records, recordOf }: Trace): RecordIndex[][] {
  const resources = new Numbering<Resource>();
  const numbers = recordOf.map((_, record) => resources.numberOf(records.originOf(record).resource));
  const round = resources.items.length;
  const hasStart = new Uint8Array(records.count);
  recordOf.forEach((record, span) => (hasStart[record] = Number(!hasFlag(table, span, Flag.NoStart))));
  const groups = new Map<number, RecordIndex[]>();
  const lastByStart = new Map<number, number>();
  const lastById = new Map<number, number>();
  for (let record = 0; record < records.count; record++) {
    const start = hasStart[record] ? records.startSeconds[record] * SECOND + records.startNanos[record] : 0;
    const earliest = Math.max(lastByStart.get(start) ?? 0, lastById.get(records.idLow[record]) ?? 0);
    const number = numbers[record];
    const place = number + Math.ceil((earliest - number) / round) * round;
    lastByStart.set(start, place);
    lastById.set(records.idLow[record], place);
    if (!groups.has(place)) groups.set(place, []);
    groups.get(place)!.push(record);
  }
  return [...groups].sort(([a], [b]) => a - b).map(([, members]) => members);
}

function* scopePieces(trace: Trace, members: RecordIndex[]): Generator<string> {
  let openScope: string | undefined;
  for (const record of members) {
    const shared = trace.records.originOf(record).attributes.length;
    const { span, scope } = toOtlpSpan(decodeAt(trace, record), trace.table.traceId, shared);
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
        trace.records.originOf(members[0]).resource,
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
