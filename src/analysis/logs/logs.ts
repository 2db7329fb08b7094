import type { Trace } from '../../trace/buildTrace';
import { eventsOf } from '../../trace/readSpan';
import type { SpanEvent } from '../../trace/span';
import { Flag, type SpanIndex } from '../../trace/table';
import { indexEvents } from './eventIndex';
import { gather, sortedBy, upTo } from '../common/order';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import type { Scope } from '../layout/rows';
import { mayContain } from '../search/byteFilter';
import { attributeTest } from '../search/textSearch';
import { matchingSpans } from '../timing/spanTimes';

/** Events as columns. Their attributes stay as bytes until `eventsOf` is asked. */
export interface Logs {
  span: Int32Array;
  /** Its place among the events of its span. */
  position: Int32Array;
  time: Float64Array;
  /** Indexes into `LEVELS`. */
  level: Uint8Array;
}

/** Reads events in any order, and decodes a span with many of them only once. */
export function eventReader(trace: Trace): (span: SpanIndex, position: number) => SpanEvent {
  const open = new Map<SpanIndex, { events: SpanEvent[]; unread: number }>();
  return (span, position) => {
    let entry = open.get(span);
    if (!entry) {
      const events = eventsOf(trace, span);
      open.set(span, (entry = { events, unread: events.length }));
    }
    if (--entry.unread === 0) open.delete(span);
    return entry.events[position];
  };
}

export function pickLogs({ span, position, time, level }: Logs, entries: Int32Array): Logs {
  return {
    span: gather(span, entries),
    position: gather(position, entries),
    time: gather(time, entries),
    level: gather(level, entries),
  };
}

/** In time order, the events of the matching spans. With `text`, those that have it in a `key=value`, in any case. */
export async function logsOf(trace: Trace, scope: Scope, text: string, pace: Pace = unpaced): Promise<Logs> {
  const { table, recordOf } = trace;
  const wanted = text.trim().toLowerCase();
  const mayHaveText = mayContain(trace, wanted);
  const withEvents = matchingSpans(table, scope).filter((span) => table.flags[span] & Flag.HasEvents);
  const index = await indexEvents(trace, withEvents, pace);

  const length = withEvents.reduce((sum, span) => sum + index.count[span], 0);
  const all: Logs = {
    span: new Int32Array(length),
    position: new Int32Array(length),
    time: new Float64Array(length),
    level: new Uint8Array(length),
  };
  const hasText = attributeTest({ terms: [wanted] });
  let kept = 0;
  await pacedLoop(withEvents.length, pace, (at) => {
    const span = withEvents[at];
    if (wanted && !mayHaveText(recordOf[span])) return;
    const events = wanted ? eventsOf(trace, span) : null;
    for (let position = 0; position < index.count[span]; position++) {
      if (events && !events[position].attributes.some(hasText)) continue;
      all.span[kept] = span;
      all.position[kept] = position;
      all.time[kept] = index.time[index.first[span] + position];
      all.level[kept++] = index.level[index.first[span] + position];
    }
  });
  return pickLogs(all, await sortedBy(upTo(kept), (entry) => all.time[entry], false, pace));
}
