import { unpackId } from '../ids';
import { findAttribute, stringAttribute, type Attribute, type RecordEvent } from '../span';
import type { Row } from '../spanRows';
import type { EpochNanos } from '../time';
import { Cell, type LogPart } from './logRows';
import type { PlacedLog } from './repeatedLogs';

/** Marks a record that is on the root only because it names no span of the trace. As an attribute, it survives an export. */
export const TRACE_LOG_KEY = 'spoor.log_of';

export const isOfWholeTrace = (attributes: readonly Attribute[]): boolean =>
  findAttribute(attributes, TRACE_LOG_KEY) !== undefined;

function whereFrom({ rows, row }: PlacedLog, attributes: Attribute[]): Attribute[] {
  const { service } = rows.originOf(row);
  const [high, low] = [rows.get(row, Cell.SpanHigh), rows.get(row, Cell.SpanLow)];
  return [
    ...(service && !findAttribute(attributes, 'service.name') ? [stringAttribute('service.name', service)] : []),
    stringAttribute(TRACE_LOG_KEY, high | low ? `missing span ${unpackId(high, low, 16)}` : 'trace'),
  ];
}

/** The log records of one trace, by the rows of their spans. */
export class JoinedLogs {
  readonly count: number = 0;

  constructor(
    /** The parts joined so far, kept so that more can be added. */
    readonly parts: readonly LogPart[],
    private readonly byRow: ReadonlyMap<Row, readonly PlacedLog[]>,
    private readonly startTime: EpochNanos,
  ) {
    for (const logs of byRow.values()) this.count += logs.length;
  }

  has(row: Row): boolean {
    return this.byRow.has(row);
  }

  of(row: Row): readonly PlacedLog[] {
    return this.byRow.get(row) ?? [];
  }

  eventsOf(row: Row): RecordEvent[] {
    return this.of(row).map((log) => {
      const attributes = log.rows.attributesOf(log.row);
      if (!log.isOnItsSpan) attributes.push(...whereFrom(log, attributes));
      return { time: Number.isNaN(log.time) ? null : this.startTime + BigInt(Math.round(log.time)), attributes };
    });
  }
}
