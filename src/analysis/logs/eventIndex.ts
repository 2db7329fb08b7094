import { EVENT_TIME, NO_EVENT, type AttributeVisitor } from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { eventsOf } from '../../trace/readSpan';
import { stringAttribute, type Attribute } from '../../trace/span';
import type { Row } from '../../trace/spanRows';
import { Flag, hasFlag, type SpanIndex } from '../../trace/table';
import { SECOND, type Nanoseconds } from '../../trace/time';
import { attributeReader } from '../attributes/attributeReader';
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

/** As much of an event as tells its time and level. */
interface Draft {
  /** Nanoseconds since 1970, as text. */
  time: string;
  attributes: Attribute[];
}

/** Up to 20 digits, not all of them zero. */
const USUAL_TIME = /^[1-9]\d{9,19}$/;

/** What `eventsOf` gives, without decoding the span. Undefined where only that can tell. */
function timesOf({ table, rows }: Trace, span: SpanIndex, row: Row, drafts: Draft[]): Nanoseconds[] | undefined {
  if (hasFlag(table, span, Flag.Anchor | Flag.NoStart)) return undefined;
  const times: Nanoseconds[] = [];
  for (const draft of drafts) {
    if (!USUAL_TIME.test(draft?.time)) return undefined;
    const [seconds, nanos] = [+draft.time.slice(0, -9), +draft.time.slice(-9)];
    times.push((seconds - rows.startSeconds[row]) * SECOND + (nanos - rows.startNanos[row]) + table.start[span]);
  }
  return times;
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
  for (const span of spans) isWanted[span] = 1;

  const draftsByRow = new Map<Row, Draft[]>();
  const note: AttributeVisitor = (row, event, key, text) => {
    if (event === NO_EVENT) return;
    let drafts = draftsByRow.get(row);
    if (!drafts) draftsByRow.set(row, (drafts = []));
    const draft = (drafts[event] ??= { time: '', attributes: [] });
    if (key === EVENT_TIME) draft.time ||= text;
    else draft.attributes.push(stringAttribute(key, text));
  };
  const isUnread = (row: Row): boolean => isWanted[spanOf[row]] === 1 && index.first[spanOf[row]] < 0;
  await pacedBatches(count, pace, isUnread, (rows) => {
    draftsByRow.clear();
    read(trace, rows, note);
    for (const row of rows) {
      const [span, drafts] = [spanOf[row], draftsByRow.get(row) ?? []];
      const times = timesOf(trace, span, row, drafts);
      const events = times?.map((time, at) => ({ time, attributes: drafts[at].attributes })) ?? eventsOf(trace, span);
      if (events.length > 1) events.sort((a, b) => a.time - b.time);
      index.first[span] = index.time.length;
      index.count[span] = events.length;
      for (const { time, attributes } of events) {
        index.time.push(time);
        index.level.push(LEVELS.indexOf(levelOf(attributes)));
      }
    }
  });
  return index;
}
