import type { Trace } from '../buildTrace';
import { IdIndex, NO_ROW } from '../idIndex';
import { recordWithoutLogs } from '../readSpan';
import type { Row } from '../spanRows';
import { endOf, Flag, NO_SPAN, serviceOf, type SpanIndex } from '../table';
import { epochMillis, MILLISECOND } from '../time';
import { JoinedLogs } from './joinedLogs';
import { Cell, type LogPart, type LogRows } from './logRows';
import { LogTimes } from './logTimes';
import { withoutRepeats, type OwnEvent, type PlacedLog } from './repeatedLogs';

/** Keeps a trace that repeats one ID throughout from costing quadratic time. */
const MAX_CANDIDATES = 32;

/** Finds the span that a record names, or `NO_SPAN`. */
function spanFinder({ table, rows: spans, spanOf }: Trace, times: LogTimes): (rows: LogRows, row: Row) => SpanIndex {
  const ids = new IdIndex(spans);
  const [high, low] = [new Int32Array(1), new Int32Array(1)];
  return (rows, row) => {
    high[0] = rows.get(row, Cell.SpanHigh);
    low[0] = rows.get(row, Cell.SpanLow);
    const first = high[0] | low[0] ? ids.find(high, low, 0) : NO_ROW;
    if (first === NO_ROW) return NO_SPAN;
    if (ids.next[first] === NO_ROW) return spanOf[first];

    // The halves of a Zipkin call share an ID. The service tells them apart, or else the time; the server is the deeper.
    const candidates: SpanIndex[] = [];
    for (let next = first; next !== NO_ROW && candidates.length < MAX_CANDIDATES; next = ids.next[next]) {
      candidates.push(spanOf[next]);
    }
    const fitOf = (span: SpanIndex): number => {
      const time = times.offsetOf(rows, row, span);
      const isDuring = time >= table.start[span] && time <= endOf(table, span);
      return 2 * Number(serviceOf(table, span) === rows.originOf(row).service) + Number(isDuring);
    };
    return candidates.reduce((best, span) => ((fitOf(span) - fitOf(best) || span - best) > 0 ? span : best));
  };
}

function ownEventsOf(trace: Trace, row: Row): OwnEvent[] {
  if (!(trace.rows.flags[row] & Flag.HasEvents)) return [];
  const { events } = recordWithoutLogs(trace, row);
  return events.map(({ time, attributes }) => ({ millisecond: time ? epochMillis(time) : NaN, attributes }));
}

/**
 * The trace with these log records as events of their spans, besides any that it has already. One that names no span of
 * the trace goes to its main root. The trace that was given stays as it is.
 */
export function joinLogs(trace: Trace, added: readonly LogPart[]): Trace {
  if (added.length === 0) return trace;
  const { table, rowOf, spanOf } = trace;
  const parts = [...(trace.logs?.parts ?? []), ...added];
  const times = new LogTimes(table);
  const findSpan = spanFinder(trace, times);
  const byRow = new Map<Row, PlacedLog[]>();
  for (const { rows, members } of parts) {
    for (const row of members) {
      const span = findSpan(rows, row);
      const log = { rows, row, time: NaN, isOnItsSpan: span !== NO_SPAN };
      const home = rowOf[log.isOnItsSpan ? span : table.mainRoot];
      if (!byRow.get(home)?.push(log)) byRow.set(home, [log]);
    }
  }

  const [startMillis, startRest] = [epochMillis(table.startTime), Number(table.startTime % BigInt(MILLISECOND))];
  const millisecondOf = ({ time }: PlacedLog): number => startMillis + Math.floor((startRest + time) / MILLISECOND);
  const flags = table.flags.slice();
  for (const showsZone of [true, false]) {
    for (const [row, logs] of byRow) {
      const span = spanOf[row];
      if (times.showsZone(span) !== showsZone) continue;
      for (const log of logs) log.time = times.offsetOf(log.rows, log.row, span);
      byRow.set(row, withoutRepeats(logs, ownEventsOf(trace, row), millisecondOf));
      flags[span] |= Flag.HasEvents;
    }
  }
  return {
    ...trace,
    table: { ...table, flags, allFlags: table.allFlags | Flag.HasEvents },
    logs: new JoinedLogs(parts, byRow, table.startTime),
  };
}
