import { unpackId } from '../ids';
import { findAttribute, stringAttribute, type Attribute, type RecordEvent } from '../span';
import type { RecordIndex } from '../spanRecords';
import type { EpochNanos } from '../time';
import { Cell, type LogPart } from './logRecords';
import type { PlacedLog } from './repeatedLogs';

/** Marks a record that is on the root only because it names no span of the trace. As an attribute, it survives an export. */
export const TRACE_LOG_KEY = 'spoor.log_of';

export const isOfWholeTrace = (attributes: readonly Attribute[]): boolean =>
  findAttribute(attributes, TRACE_LOG_KEY) !== undefined;

function whereFrom({ records, record }: PlacedLog, attributes: Attribute[]): Attribute[] {
  const { service } = records.originOf(record);
  const [high, low] = [records.get(record, Cell.SpanHigh), records.get(record, Cell.SpanLow)];
  return [
    ...(service && !findAttribute(attributes, 'service.name') ? [stringAttribute('service.name', service)] : []),
    stringAttribute(TRACE_LOG_KEY, high | low ? `missing span ${unpackId(high, low, 16)}` : 'trace'),
  ];
}

/** The log records of one trace, by the records of their spans. */
export class JoinedLogs {
  readonly count: number = 0;

  constructor(
    /** The parts joined so far, kept so that more can be added. */
    readonly parts: readonly LogPart[],
    private readonly byRecord: ReadonlyMap<RecordIndex, readonly PlacedLog[]>,
    private readonly startTime: EpochNanos,
  ) {
    for (const logs of byRecord.values()) this.count += logs.length;
  }

  has(record: RecordIndex): boolean {
    return this.byRecord.has(record);
  }

  of(record: RecordIndex): readonly PlacedLog[] {
    return this.byRecord.get(record) ?? [];
  }

  eventsOf(record: RecordIndex): RecordEvent[] {
    return this.of(record).map((log) => {
      const attributes = log.records.attributesOf(log.record);
      if (!log.isOnItsSpan) attributes.push(...whereFrom(log, attributes));
      return { time: Number.isNaN(log.time) ? null : this.startTime + BigInt(Math.round(log.time)), attributes };
    });
  }
}
