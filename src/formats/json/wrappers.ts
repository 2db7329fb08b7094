import type { EnvelopeReader } from '../format';
import { eachRecord } from './reading';

/** For a member that only wraps traces, in whatever format. */
export const wrapper: EnvelopeReader = (reading) => ({ read: () => reading.readValue() });

/** For a list of something other than spans. `content` completes "also holds …". */
export const leftOut =
  (content: string): EnvelopeReader =>
  ({ json, sink }) => ({
    read() {
      sink.otherContent.add(content);
      return eachRecord(json, () => json.skipValue());
    },
  });
