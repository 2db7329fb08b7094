import type { RecordEvent, SpanRecord } from '../trace/span';
import type { RecordFormat } from '../trace/spanRecords';

/** A span as it is stored in JSON, whose numbers cannot hold nanoseconds since 1970. */
type Kept = Omit<SpanRecord, 'start' | 'events'> & {
  start: string | null;
  events: (Omit<RecordEvent, 'time'> & { time: string | null })[];
};

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

const toMoment = (text: string | null): bigint | null => (text === null ? null : BigInt(text));

/** For a span that has no bytes of its own in the input, such as a row of a table that is stored by columns. */
export const encodeRecord = (record: SpanRecord): Uint8Array =>
  encoder.encode(JSON.stringify(record, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value)));

export const decodeRecord: RecordFormat['decode'] = (bytes) => {
  const kept = JSON.parse(decoder.decode(bytes)) as Kept;
  const events = kept.events.map((event) => ({ ...event, time: toMoment(event.time) }));
  return { ...kept, start: toMoment(kept.start), events };
};
