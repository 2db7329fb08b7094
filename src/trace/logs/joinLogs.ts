import type { Trace } from '../buildTrace';
import { IdIndex, NO_RECORD } from '../idIndex';
import { recordWithoutLogs } from '../readSpan';
import type { RecordIndex } from '../spanRecords';
import { endOf, Flag, NO_SPAN, serviceOf, type SpanIndex } from '../table';
import { epochMillis, MILLISECOND } from '../time';
import { JoinedLogs } from './joinedLogs';
import { Cell, type LogPart, type LogRecords } from './logRecords';
import { LogTimes } from './logTimes';
import { withoutRepeats, type OwnEvent, type PlacedLog } from './repeatedLogs';

/** Keeps a trace that repeats one ID throughout from costing quadratic time. */
const MAX_CANDIDATES = 32;

/** Finds the span that a record names, or `NO_SPAN`. */
function spanFinder(
  { table, records: spans, spanOf }: Trace,
  times: LogTimes,
): (records: LogRecords, record: RecordIndex) => SpanIndex {
  const ids = new IdIndex(spans);
  const [high, low] = [new Int32Array(1), new Int32Array(1)];
  return (records, record) => {
    high[0] = records.get(record, Cell.SpanHigh);
    low[0] = records.get(record, Cell.SpanLow);
    const first = high[0] | low[0] ? ids.find(high, low, 0) : NO_RECORD;
    if (first === NO_RECORD) return NO_SPAN;
    if (ids.next[first] === NO_RECORD) return spanOf[first];

    // The halves of a Zipkin call share an ID. The service tells them apart, or else the time; the server is the deeper.
    const candidates: SpanIndex[] = [];
    for (let next = first; next !== NO_RECORD && candidates.length < MAX_CANDIDATES; next = ids.next[next]) {
      candidates.push(spanOf[next]);
    }
    const fitOf = (span: SpanIndex): number => {
      const time = times.offsetOf(records, record, span);
      const isDuring = time >= table.start[span] && time <= endOf(table, span);
      return 2 * Number(serviceOf(table, span) === records.originOf(record).service) + Number(isDuring);
    };
    return candidates.reduce((best, span) => ((fitOf(span) - fitOf(best) || span - best) > 0 ? span : best));
  };
}

function ownEventsOf(trace: Trace, record: RecordIndex): OwnEvent[] {
  if (!(trace.records.flags[record] & Flag.HasEvents)) return [];
  const { events } = recordWithoutLogs(trace, record);
  return events.map(({ time, attributes }) => ({ millisecond: time ? epochMillis(time) : NaN, attributes }));
}

/**
 * The trace with these log records as events of their spans, besides any that it has already. One that names no span of
 * the trace goes to its main root. The trace that was given stays as it is.
 */
export function joinLogs(trace: Trace, added: readonly LogPart[]): Trace {
  if (added.length === 0) return trace;
  const { table, recordOf, spanOf } = trace;
  const parts = [...(trace.logs?.parts ?? []), ...added];
  const times = new LogTimes(table);
  const findSpan = spanFinder(trace, times);
  const byRecord = new Map<RecordIndex, PlacedLog[]>();
  for (const { records, members } of parts) {
    for (const record of members) {
      const span = findSpan(records, record);
      const log = { records, record, time: NaN, isOnItsSpan: span !== NO_SPAN };
      const home = recordOf[log.isOnItsSpan ? span : table.mainRoot];
      if (!byRecord.get(home)?.push(log)) byRecord.set(home, [log]);
    }
  }

  const [startMillis, startRest] = [epochMillis(table.startTime), Number(table.startTime % BigInt(MILLISECOND))];
  const millisecondOf = ({ time }: PlacedLog): number => startMillis + Math.floor((startRest + time) / MILLISECOND);
  const flags = table.flags.slice();
  for (const showsZone of [true, false]) {
    for (const [record, logs] of byRecord) {
      const span = spanOf[record];
      if (times.showsZone(span) !== showsZone) continue;
      for (const log of logs) log.time = times.offsetOf(log.records, log.record, span);
      byRecord.set(record, withoutRepeats(logs, ownEventsOf(trace, record), millisecondOf));
      flags[span] |= Flag.HasEvents;
    }
  }
  return {
    ...trace,
    table: { ...table, flags, allFlags: table.allFlags | Flag.HasEvents },
    logs: new JoinedLogs(parts, byRecord, table.startTime),
  };
}
