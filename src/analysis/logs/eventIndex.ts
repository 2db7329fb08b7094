import { EVENT_TIME, NO_EVENT, type AttributeVisitor } from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { eventsOf } from '../../trace/readSpan';
import { stringAttribute, type SpanEvent } from '../../trace/span';
import type { RecordIndex, SpanRecords } from '../../trace/spanRecords';
import { Flag } from '../../trace/table';
import { SECOND, type Nanoseconds } from '../../trace/time';
import { attributeReader } from '../attributes/attributeReader';
import { gather } from '../common/order';
import { pacedBatches, type Pace } from '../common/pacing';
import { bearsOnLevel, levelOf, LEVELS } from './logLevels';

/** The events of the spans read so far, so that neither a new filter nor a cancellation loses work. */
interface EventIndex {
  /** For each span where its events are in the lists, or -1. They are in the order of `eventsOf`. */
  first: Int32Array;
  count: Int32Array;
  time: Nanoseconds[];
  level: number[];
}

const ZERO = 0x30;

/**
 * An event's time from the start of its span. Infinite unless the time is 10 to 20 digits, the first of them not zero.
 */
function sinceStart({ startSeconds, startNanos }: SpanRecords, record: RecordIndex, time: string): Nanoseconds {
  if (time.length < 10 || time.length > 20 || time.charCodeAt(0) === ZERO) return Infinity;
  let [seconds, nanos] = [0, 0];
  for (let at = 0; at < time.length; at++) {
    const digit = time.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return Infinity;
    if (at < time.length - 9) seconds = seconds * 10 + digit;
    else nanos = nanos * 10 + digit;
  }
  return (seconds - startSeconds[record]) * SECOND + (nanos - startNanos[record]);
}

/** What `eventsOf` gives, without decoding the span. Undefined where only that can tell. */
function fromDrafts(start: Nanoseconds, drafts: SpanEvent[]): SpanEvent[] | undefined {
  for (const draft of drafts) if (!Number.isFinite(draft?.time)) return undefined;
  for (const draft of drafts) draft.time += start;
  return drafts;
}

const read = attributeReader((key) => key === EVENT_TIME || bearsOnLevel(key));

const indexes = new WeakMap<Trace, EventIndex>();

/** The trace's index, in which at least `spans` have been read. */
export async function indexEvents(trace: Trace, spans: Int32Array, pace: Pace): Promise<EventIndex> {
  const { table, spanOf } = trace;
  const { count } = table;
  if (!indexes.has(trace)) {
    indexes.set(trace, { first: new Int32Array(count).fill(-1), count: new Int32Array(count), time: [], level: [] });
  }
  const index = indexes.get(trace)!;
  const isWanted = new Uint8Array(count);
  for (const span of spans) if (index.first[span] < 0) isWanted[span] = 1;

  // Copies in arrival order, since a loop that jumps about in memory waits for one cache miss after another.
  const [isUnread, flags, start] = [gather(isWanted, spanOf), gather(table.flags, spanOf), gather(table.start, spanOf)];
  /** For each record of a batch, as much of its events as tells their level, and their time from the span's start. */
  let drafts: SpanEvent[][] = [];
  let firstRecord = 0;
  const note: AttributeVisitor = (record, event, key, text) => {
    if (event === NO_EVENT) return;
    const draft = ((drafts[record - firstRecord] ??= [])[event] ??= { time: NaN, attributes: [] });
    if (key !== EVENT_TIME) draft.attributes.push(stringAttribute(key, text));
    else if (text !== '' && Number.isNaN(draft.time)) draft.time = sinceStart(trace.records, record, text);
  };
  await pacedBatches(
    count,
    pace,
    (record) => isUnread[record] === 1,
    (records) => {
      [firstRecord, drafts] = [records[0], new Array<SpanEvent[]>(records.at(-1)! - records[0] + 1)];
      read(trace, records, note);
      for (const record of records) {
        const span = spanOf[record];
        const hasOwnStart = !(flags[record] & (Flag.Anchor | Flag.NoStart));
        const events =
          (hasOwnStart && fromDrafts(start[record], drafts[record - firstRecord] ?? [])) || eventsOf(trace, span);
        if (events.length > 1) events.sort((a, b) => a.time - b.time);
        index.first[span] = index.time.length;
        index.count[span] = events.length;
        for (const { time, attributes } of events) {
          index.time.push(time);
          index.level.push(LEVELS.indexOf(levelOf(attributes)));
        }
      }
    },
  );
  return index;
}
