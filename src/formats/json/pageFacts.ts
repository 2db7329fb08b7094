import type { EnvelopeReader } from '../format';
import { asObject, asObjects, asText, type Json } from './values';

/** What Langfuse, Phoenix and ClickHouse say beside the list under `data`. */
export const pageFacts: EnvelopeReader = ({ json, sink }) => {
  const said: Record<string, Json> = {};
  return {
    read: async (key) => (said[key] = await json.whole(() => json.value())),
    end() {
      const { totalPages, cursor } = asObject(said.meta);
      if (sink.records.count > 0) {
        const hasMore = Number(asText(totalPages)) > 1 || asText(cursor ?? said.next_cursor) !== '';
        if (hasMore) sink.notices.push('is one page of a longer list, so spans may be missing');
      } else if (asObjects(said.meta).some(({ name }) => name === 'SpanId')) {
        sink.otherContent.add('ClickHouse rows in another layout');
        sink.advice ||= 'select all columns of otel_traces, with FORMAT JSONEachRow';
      }
    },
  };
};
