import type { ForeignFormat } from './format';
import { asObject, asText, has, hasAny, isObject } from './json/values';

export const SEND_OTLP = 'have the program send OTLP to "spoor serve --receive" instead';

const foreign = (name: string, test: ForeignFormat['test'], advice = SEND_OTLP): ForeignFormat => ({
  name,
  test,
  advice,
});

/** JSON formats that are recognized but cannot be read. Some have the keys of a known format, with other meanings. */
export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  foreign('Datadog spans', (span) => has(span, 'trace_id', 'span_id', 'start', 'duration', 'resource')),
  foreign(
    'Sentry spans',
    (span) => 'start_timestamp' in span && ('span_id' in span || isObject(asObject(span.contexts).trace)),
  ),
  foreign(
    'SkyWalking spans',
    (span) =>
      'spanId' in span &&
      hasAny(span, 'segmentId', 'spanLayer', 'spanType') &&
      hasAny(span, 'isError', 'componentId', 'serviceCode'),
  ),
  foreign(
    'Google Cloud Trace spans',
    (span) =>
      ('spanId' in span && isObject(span.displayName)) ||
      (/^\d+$/.test(asText(span.spanId)) &&
        typeof span.startTime === 'string' &&
        !hasAny(span, 'traceId', 'serviceName')),
  ),
  foreign(
    'Elastic APM documents',
    (span) =>
      (hasAny(span, 'trace', 'trace.id') && hasAny(span, 'processor', 'processor.event', 'transaction', 'span')) ||
      'trace_id' in asObject(span.transaction ?? span.span),
  ),
  foreign(
    "documents of the collector's Elasticsearch exporter",
    (span) =>
      '@timestamp' in span &&
      (has(span, 'span_id', 'duration', 'kind', 'resource') || has(span, 'SpanId', 'EndTimestamp')),
  ),
  foreign(
    'ClickHouse columns',
    (table) => Array.isArray(table.SpanId) && Array.isArray(table.SpanName),
    'run the query with FORMAT JSONEachRow',
  ),
  foreign('highlight.io spans', (span) => has(span, 'spanName', 'traceAttributes')),
  foreign(
    'Chrome trace events',
    (event) => 'traceEvents' in event || has(event, 'ph', 'pid'),
    'open the file in Perfetto or in Chrome DevTools',
  ),
  foreign(
    'Tempo search results',
    (hit) => 'traceID' in hit && hasAny(hit, 'spanSets', 'spanSet', 'rootTraceName', 'rootServiceName'),
    'fetch each whole trace from /api/traces/ID',
  ),
  foreign(
    'AWS X-Ray trace summaries',
    (reply) => 'TraceSummaries' in reply,
    'fetch the traces with "aws xray batch-get-traces"',
  ),
];

/** As a span format's `idKey`: Elastic APM's documents have `trace`, which is an envelope's key. */
export const FOREIGN_ID_KEYS = ['processor', 'transaction', 'span'];
