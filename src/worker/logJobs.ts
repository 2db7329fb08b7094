import { LEVELS, statesLevel, type Level } from '../analysis/logs/logLevels';
import { eventReader, logsOf, pickLogs, type Logs } from '../analysis/logs/logs';
import { sortedBy, upTo, type Ordering } from '../analysis/common/order';
import { rankerOf, valuesOf } from '../analysis/attributes/spanKeys';
import { csvMicros, writeCsv, type CsvColumn } from '../formats/csv';
import { attributeText, eventName, findAttribute, type Attribute, type SpanEvent } from '../trace/span';
import { nameOf, serviceOf, spanIdOf, type SpanIndex } from '../trace/table';
import { formatIsoTime } from '../trace/time';
import type { Job } from './job';
import { lastResult } from './lastResult';
import { traceOf, type TraceHandle } from './openTraces';
import { scopeOf, type ScopeRequest } from './scope';

export type LogColumn = 'time' | 'level' | 'service' | 'name';

interface LogsRequest extends ScopeRequest {
  text: string;
  /** None means all. */
  levels: Level[];
  sort: Ordering<LogColumn>;
}

interface LogList extends Logs {
  /** How many events each of `LEVELS` has, whichever levels were asked for. */
  levelCounts: number[];
}

const lastLogs = lastResult<Logs>();

export async function logList(request: LogsRequest, job: Job): Promise<LogList> {
  const { handle, text, levels, sort } = request;
  const trace = traceOf(handle);
  const all = await lastLogs(request, text, async () => logsOf(trace, await scopeOf(request, job), text, job.pace));
  const levelCounts = LEVELS.map(() => 0);
  for (const level of all.level) levelCounts[level]++;
  const isWanted = LEVELS.map((level) => levels.length === 0 || levels.includes(level));
  const entries = upTo(all.span.length).filter((entry) => isWanted[all.level[entry]]);

  // The entries are in time order already, so their positions also settle ties.
  let keyOf = (entry: number): number => (sort.column === 'level' ? all.level[entry] : entry);
  if (sort.column === 'service' || sort.column === 'name') {
    const rankOf = rankerOf(await valuesOf(trace, sort.column));
    keyOf = (entry) => rankOf(all.span[entry]);
  }
  return { ...pickLogs(all, await sortedBy(entries, keyOf, sort.descending, job.pace)), levelCounts };
}

/** An event on one line. */
export interface LogLine {
  name: string;
  /** The other attributes, cut short. */
  fields: [key: string, value: string][];
}

const MAX_CHARACTERS = 300;
const MAX_FIELDS = 16;

function withoutName({ attributes }: SpanEvent): Attribute[] {
  const named = findAttribute(attributes, 'event') ?? findAttribute(attributes, 'message');
  return attributes.filter((attribute) => attribute !== named);
}

/** By span, and then by position. */
export function logLines(request: {
  handle: TraceHandle;
  events: [SpanIndex, position: number][];
}): Map<SpanIndex, Map<number, LogLine>> {
  const read = eventReader(traceOf(request.handle));
  const cut = (text: string): string => text.slice(0, MAX_CHARACTERS);
  const lines = new Map<SpanIndex, Map<number, LogLine>>();
  for (const [span, position] of request.events) {
    const event = read(span, position);
    const fields = withoutName(event).filter((attribute) => !statesLevel(attribute));
    const line: LogLine = {
      name: cut(eventName(event)),
      fields: fields.slice(0, MAX_FIELDS).map(({ key, value }) => [cut(key), cut(attributeText(value))]),
    };
    lines.set(span, (lines.get(span) ?? new Map<number, LogLine>()).set(position, line));
  }
  return lines;
}

/** Joined as text, since an object would round a 64-bit integer and lose a repeated key. */
function attributesJson(attributes: Attribute[]): string {
  const valueOf = ({ type, value }: Attribute): string => {
    const isNumberText =
      (type === 'int64' || type === 'float64') && /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(`${value}`);
    return isNumberText ? `${value}` : JSON.stringify(value);
  };
  return `{${attributes.map((one) => `${JSON.stringify(one.key)}:${valueOf(one)}`).join(',')}}`;
}

export async function logListCsv(request: LogsRequest, job: Job): Promise<Blob> {
  const trace = traceOf(request.handle);
  const { table } = trace;
  const { span, position, time, level } = await logList(request, job);
  const read = eventReader(trace);
  let last: { row: number; event: SpanEvent } | undefined;
  const eventAt = (row: number): SpanEvent => {
    if (last?.row !== row) last = { row, event: read(span[row], position[row]) };
    return last.event;
  };
  const columns: CsvColumn[] = [
    ['time', (row) => formatIsoTime(table.startTime + BigInt(Math.round(time[row])))],
    ['offset_us', (row) => csvMicros(time[row])],
    ['level', (row) => (level[row] ? LEVELS[level[row]] : null)],
    ['service', (row) => serviceOf(table, span[row])],
    ['name', (row) => nameOf(table, span[row])],
    ['span_id', (row) => spanIdOf(table, span[row])],
    ['event', (row) => eventName(eventAt(row))],
    ['attributes', (row) => attributesJson(withoutName(eventAt(row)))],
  ];
  return writeCsv(columns, span.length, job.pace);
}
