import { attributeColumn } from '../analysis/attributes/attributeColumn';
import { sortedBy, type Ordering } from '../analysis/common/order';
import { attributeKeysOf, rankerOf, valuesOf, type SpanKey } from '../analysis/attributes/spanKeys';
import { matchingSpans, spanTimes, type SpanTimes } from '../analysis/timing/spanTimes';
import { csvMicros, writeCsv, type CsvColumn } from '../formats/csv';
import type { Trace } from '../trace/buildTrace';
import { Flag, hasFlag, KIND_NAMES, nameOf, NO_SPAN, serviceOf, spanIdOf, type SpanIndex } from '../trace/table';
import { formatIsoTime } from '../trace/time';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';
import { scopeOf, type ScopeRequest } from './scope';

export type SpanColumn = SpanKey | 'start' | 'duration' | 'self' | 'critical' | 'error';

interface SpanListRequest extends ScopeRequest {
  sort: Ordering<SpanColumn>;
}

export interface SpanList extends SpanTimes {
  /** The matching spans, in order. */
  spans: Int32Array;
}

async function sortKey(
  trace: Trace,
  times: SpanTimes,
  column: SpanColumn,
  job: Job,
): Promise<(span: SpanIndex) => number> {
  const { table } = trace;
  if (column === 'start' || column === 'duration') return (span) => table[column][span];
  if (column === 'self' || column === 'critical') return (span) => times[column][span];
  if (column === 'error') return (span) => table.flags[span] & Flag.Error;
  return rankerOf(await valuesOf(trace, column, job.pace));
}

export async function spanList(request: SpanListRequest, job: Job): Promise<SpanList> {
  const trace = traceOf(request.handle);
  const { column, descending } = request.sort;
  const matching = matchingSpans(trace.table, await scopeOf(request, job));
  const times = await spanTimes(trace.table, job.pace);
  return { ...times, spans: await sortedBy(matching, await sortKey(trace, times, column, job), descending, job.pace) };
}

/** `keys` are the attributes that get a column. */
export async function spanListCsv(request: SpanListRequest & { keys: string[] }, job: Job): Promise<Blob> {
  const trace = traceOf(request.handle);
  const { table } = trace;
  const { spans, self, critical } = await spanList(request, job);
  const columns: CsvColumn[] = [
    ['span_id', (span) => spanIdOf(table, span)],
    ['parent_id', (span) => (table.parent[span] === NO_SPAN ? null : spanIdOf(table, table.parent[span]))],
    ['service', (span) => serviceOf(table, span)],
    ['name', (span) => nameOf(table, span)],
    ['kind', (span) => (table.kind[span] ? KIND_NAMES[table.kind[span]] : null)],
    ['error', (span) => String(hasFlag(table, span, Flag.Error))],
    ['start_time', (span) => formatIsoTime(table.startTime + BigInt(Math.round(table.start[span])))],
    ['start_us', (span) => csvMicros(table.start[span])],
    ['duration_us', (span) => csvMicros(table.duration[span])],
    ['self_us', (span) => csvMicros(self[span])],
    ['critical_us', (span) => csvMicros(critical[span])],
  ];
  for (const key of request.keys) {
    const { indexes, values } = await attributeColumn(trace, key, job.pace);
    columns.push([key, (span) => values[indexes[span]] ?? null]);
  }
  const byRow = columns.map(([heading, valueOf]): CsvColumn => [heading, (row) => valueOf(spans[row])]);
  return writeCsv(byRow, spans.length, job.pace);
}

/** More would make a menu slow to open. */
const MAX_KEYS = 1000;

export async function attributeKeys({ handle }: { handle: TraceHandle }, job: Job): Promise<string[]> {
  return (await attributeKeysOf(traceOf(handle), job.pace)).slice(0, MAX_KEYS);
}
