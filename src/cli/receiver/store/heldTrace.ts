import { decodeUtf8 } from '../../../formats/json/bytesCache';
import type { Period } from '../../../sources/query';
import { buildTrace, type Trace } from '../../../trace/buildTrace';
import { packId } from '../../../trace/ids';
import type { TracePart } from '../../../trace/joinParts';
import { joinLogs } from '../../../trace/logs/joinLogs';
import type { LogPart } from '../../../trace/logs/logRecords';
import { Flag } from '../../../trace/table';
import { DAY, MILLISECOND } from '../../../trace/time';
import type { Item } from '../otlp/batch';

/** More spans than one input may have, so that a part and a position in it fit in one number. */
const RECORDS_PER_PART = 2 ** 22;

/** A smaller trace is quick to build again, so its table is not kept. */
const KEPT_FROM_ITEMS = 1000;

/** An earlier start is unset, or made up. */
const FIRST_REAL_MS = (365 * DAY) / MILLISECOND;

/** What was lost when the trace was evicted from memory earlier. */
export type Loss = 'spans' | 'logs';

/** The spans and logs of one trace as they arrived, and what a search needs to know without building it. */
export class HeldTrace {
  readonly parts: TracePart[] = [];
  readonly logParts: LogPart[] = [];
  /** Zero while only logs have come. */
  spans = 0;
  logs = 0;
  hasError = false;
  /** In milliseconds since 1970. */
  firstStart = Infinity;
  private lastStart = -Infinity;
  /** Where the latest span is for each hash of an ID. */
  private readonly places = new Map<number, number>();
  /** Weak, so that tables take no memory that is needed. */
  private built?: WeakRef<Trace>;

  constructor(
    readonly key: string,
    readonly loss: Loss | undefined,
  ) {}

  add(part: TracePart): void {
    const { records, members } = part;
    const firstPlace = (this.parts.push(part) - 1) * RECORDS_PER_PART;
    for (const record of members) {
      this.places.set(records.idHigh[record] ^ records.idLow[record], firstPlace + record);
      this.hasError ||= (records.flags[record] & Flag.Error) !== 0;
      const start = records.startSeconds[record] * 1000 + records.startNanos[record] / MILLISECOND;
      if (!(start > FIRST_REAL_MS)) continue;
      this.firstStart = Math.min(this.firstStart, start);
      this.lastStart = Math.max(this.lastStart, start);
    }
    this.spans += members.length;
    this.built = undefined;
  }

  addLogs(part: LogPart): void {
    this.logParts.push(part);
    this.logs += part.members.length;
    this.built = undefined;
  }

  /** Whether it has this very span, byte for byte. */
  has({ spanId, json, group }: Item): boolean {
    const { high, low } = packId(spanId);
    const place = this.places.get(high ^ low);
    if (place === undefined) return false;
    const [{ records }, record] = [this.parts[Math.floor(place / RECORDS_PER_PART)], place % RECORDS_PER_PART];
    return (
      records.originOf(record).resource.serviceName === group.service && decodeUtf8(records.bytesOf(record)) === json
    );
  }

  /** A quick test with no false negatives. */
  mayStartIn({ start, end }: Period): boolean {
    if (this.firstStart === Infinity) return true;
    const isOver = start !== undefined && this.lastStart < start / 1000 - 1;
    return !isOver && !(end !== undefined && this.firstStart > end / 1000 + 1);
  }

  build(): Trace {
    let trace = this.built?.deref();
    if (trace) return trace;
    trace = joinLogs(buildTrace(this.parts), this.logParts);
    if (this.loss)
      trace.table.warnings.push(`Earlier ${this.loss} of this trace have left the memory of the receiver.`);
    if (this.spans + this.logs >= KEPT_FROM_ITEMS) this.built = new WeakRef(trace);
    return trace;
  }
}
