import type { RecordIndex } from '../spanRecords';
import { endOf, type SpanIndex, type SpanTable } from '../table';
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, type Nanoseconds } from '../time';
import { Cell, Clock, NO_TIME, type LogRecords } from './logRecords';

/** Every time zone's offset from UTC is a multiple of this, and at most `MAX_ZONE`. */
const ZONE_STEP = 15 * MINUTE;
const MAX_ZONE = 14 * HOUR;

const nearest = (length: Nanoseconds, step: Nanoseconds): Nanoseconds => Math.round(length / step) * step;

/** Gives log records their offsets from the start of one trace. */
export class LogTimes {
  private readonly startSeconds: number;
  private readonly startNanos: number;
  /** For each log, the time zone inferred from the latest short span. A long span would fit several zones. */
  private readonly zones = new Map<LogRecords, Nanoseconds>();

  constructor(private readonly table: SpanTable) {
    this.startSeconds = Number(table.startTime / BigInt(SECOND));
    this.startNanos = Number(table.startTime % BigInt(SECOND));
  }

  /** Whether a span is short enough to fit only one time zone. Ask for the times on such spans first. */
  showsZone(span: SpanIndex): boolean {
    return this.table.duration[span] < ZONE_STEP / 2;
  }

  /** NaN for a record without a time. */
  offsetOf(records: LogRecords, record: RecordIndex, span: SpanIndex): Nanoseconds {
    const [clock, nanos] = [records.get(record, Cell.Clock), records.get(record, Cell.Nanos)];
    if (clock === NO_TIME) return NaN;
    const start = this.table.start[span];
    const seconds = records.secondsOf(record) - this.startSeconds;
    const sameDay = clock === Clock.TimeOfDay ? seconds % (DAY / SECOND) : seconds;
    let offset = sameDay * SECOND + nanos - this.startNanos;
    if (clock === Clock.TimeOfDay) offset -= nearest(offset - start - this.table.duration[span] / 2, DAY);
    if (clock !== Clock.Absolute) offset -= this.zoneOf(records, offset, span);
    // A logger that cuts its times to seconds or milliseconds can put a line just before its span.
    const resolution = nanos === 0 ? SECOND : nanos % MILLISECOND === 0 ? MILLISECOND : 0;
    return offset < start && start < offset + resolution ? start : offset;
  }

  private zoneOf(records: LogRecords, offset: Nanoseconds, span: SpanIndex): Nanoseconds {
    const [start, end] = [this.table.start[span], endOf(this.table, span)];
    const ahead = offset - (start + end) / 2;
    const best = nearest(ahead, ZONE_STEP);
    if (this.showsZone(span)) {
      if (Math.abs(best) > MAX_ZONE) return 0;
      this.zones.set(records, best);
      return best;
    }
    const fits = (zone: Nanoseconds): boolean =>
      Math.abs(zone) <= MAX_ZONE && offset - zone >= start - SECOND && offset - zone <= end + SECOND;
    const known = this.zones.get(records) ?? 0;
    return [known, 0, nearest(ahead, HOUR), best].find(fits) ?? known;
  }
}
