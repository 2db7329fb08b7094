import { subjectOf, type Subject } from '../analysis/calls/subject';
import { levelOf, type Level } from '../analysis/logs/logLevels';
import { mayContain } from '../analysis/search/byteFilter';
import { findSpans } from '../analysis/search/find';
import { readRecord, readSpan, resourceOf } from '../trace/readSpan';
import { attributeText, eventName, findAttribute, type AttributeValue, type Span } from '../trace/span';
import { NO_SPAN, type SpanIndex } from '../trace/table';
import type { Nanoseconds } from '../trace/time';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

interface SpanRequest {
  handle: TraceHandle;
  span: SpanIndex;
}

export function find({ handle, text }: { handle: TraceHandle; text: string }, job: Job): Promise<Int32Array> {
  return findSpans(traceOf(handle), text, job.pace);
}

export function spanDetails({ handle, span }: SpanRequest): Span {
  return readSpan(traceOf(handle), span);
}

/** For link patterns: each name's value on the nearest ancestor that has it, in its attributes or its resource. */
export async function inheritedValues(
  { handle, span, names }: SpanRequest & { names: string[] },
  job: Job,
): Promise<Map<string, AttributeValue>> {
  const trace = traceOf(handle);
  const { parent, depth } = trace.table;
  const values = new Map<string, AttributeValue>();
  for (const name of names) {
    const mayHave = mayContain(trace, name);
    for (let above = parent[span]; above !== NO_SPAN && !values.has(name); above = parent[above]) {
      const own = mayHave(trace.recordOf[above]) ? findAttribute(readRecord(trace, above).attributes, name) : undefined;
      const found = own ?? findAttribute(resourceOf(trace, above).attributes, name);
      if (found) values.set(name, found.value);
      if (depth[above] % 1024 === 1023) await job.pace(depth[span] - depth[above], depth[span]);
    }
  }
  return values;
}

/** What a timeline row shows besides the table's columns. */
export interface RowExtras {
  eventTimes: Nanoseconds[];
  eventNames: string[];
  eventLevels: Level[];
  /** One for each key asked for; null where the span and its resource lack it. */
  values: (string | null)[];
  subject: Subject | undefined;
}

const MAX_CHARACTERS = 200;

export async function rowExtras(
  { handle, spans, keys }: { handle: TraceHandle; spans: SpanIndex[]; keys: string[] },
  job: Job,
): Promise<Map<SpanIndex, RowExtras>> {
  const trace = traceOf(handle);
  const extras = new Map<SpanIndex, RowExtras>();
  for (const span of spans) {
    const { attributes, resource, events } = readSpan(trace, span);
    const valueOf = (key: string): string | null => {
      const found = findAttribute(attributes, key) ?? findAttribute(resource, key);
      return found ? attributeText(found.value).slice(0, MAX_CHARACTERS) : null;
    };
    extras.set(span, {
      eventTimes: events.map(({ time }) => time),
      eventNames: events.map((event) => eventName(event).slice(0, MAX_CHARACTERS)),
      eventLevels: events.map((event) => levelOf(event.attributes)),
      values: keys.map(valueOf),
      subject: subjectOf(trace, span),
    });
    await job.pace(extras.size, spans.length);
  }
  return extras;
}
