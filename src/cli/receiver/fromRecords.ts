import { groupBy } from '../../analysis/common/lists';
import { toOtlpResource, toOtlpSpan } from '../../formats/otlp/write';
import type { Resource, SpanRecord } from '../../trace/span';
import type { Batch } from './otlp/batch';
import { batchOfRequest } from './otlp/fromJson';
import { SPANS } from './otlp/signals';

/** Spans that arrived in another format, as if they had come as OTLP. */
export function batchOfRecords(spans: readonly { record: SpanRecord; resource: Resource }[]): Batch {
  const resourceSpans = groupBy(spans, ({ resource }) => resource).map((ofResource) => ({
    resource: toOtlpResource(ofResource[0].resource, []),
    scopeSpans: ofResource.map(({ record }) => {
      const { scope, span } = toOtlpSpan(record, record.traceId, 0);
      return { scope, spans: [span] };
    }),
  }));
  return batchOfRequest({ resourceSpans }, SPANS);
}
