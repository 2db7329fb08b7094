import { Flag } from '../trace/table';
import { startsWith, type Head } from './bytes/sniff';
import { FormatError } from './errors';
import { FOREIGN_FORMATS } from './foreignFormats';
import type { BinaryFormat, Format } from './format';
import { traceFramesIn } from './grafana/frames';
import { jaegerReply } from './jaeger/reply';
import { jaegerTrace } from './jaeger/scanner';
import { JAEGER, JAEGER_NAME } from './jaeger/span';
import { asObject, asObjects, asText, has, hasAny, hasOnly, isObject, type JsonObject } from './json/values';
import { leftOut, wrapper } from './json/wrappers';
import { otlpRequest, otlpResourceGroup } from './otlp/scanner';
import { OTLP, OTLP_NAME } from './otlp/span';

/** The reader of a format that is recognized but cannot be read. */
const refuse = (message: string) => (): never => {
  throw new FormatError('not-traces', message);
};

function unreadable(name: string, magic: string, message: string): BinaryFormat {
  return { kind: 'binary', name, test: ({ bytes }) => startsWith(bytes, magic), reader: refuse(message) };
}

const ZSTD = '\x28\xb5\x2f\xfd';

/** Parallel compressors start with a frame for decoders to skip. */
const isZstd = ({ bytes, isBinary }: Head): boolean =>
  startsWith(bytes, ZSTD) || (isBinary && bytes[0] >> 4 === 5 && startsWith(bytes, '\x2a\x4d\x18', 1));

/** The oldest tar archives have no magic bytes, so they are recognized by the position and form of their checksum. */
const isTar = ({ bytes, isBinary }: Head): boolean =>
  isBinary &&
  (startsWith(bytes, 'ustar', 257) ||
    /^[ 0-7]{11}[ \0][ 0-7]{6}\0 /.test(String.fromCharCode(...bytes.subarray(136, 156))));

/** The tag of `resource_spans`, with which OTLP protobuf starts. It is a line feed too. */
const FIRST_OTLP_TAG = 0x0a;

/** A log line, or another tracer's span, can have both IDs too. */
const isZipkin = (span: JsonObject): boolean =>
  'traceId' in span && 'id' in span && !('message' in span || 'attributes' in span);

const ZIPKIN_KEYS = 'traceId id parentId name kind timestamp duration annotations tags debug shared remoteEndpoint';

const isEpochMillis = (value: JsonObject[string]): boolean => String(Math.floor(Number(asText(value)))).length === 13;

const isIsoTime = (value: JsonObject[string]): boolean => /^\d{4}-/.test(asText(value));

/** A list of spans has a short ID where OTLP has a resource: the list's tag, a length, the ID's tag, and 8 or 16. */
function isZipkinProtobuf({ bytes, isBinary }: Head): boolean {
  const at = bytes.findIndex((byte, index) => index > 0 && byte < 0x80) + 1;
  const idBytes = bytes[at + 1];
  const [nextTag, nextBytes] = bytes.subarray(at + 2 + idBytes);
  const startsWithId = bytes[0] === 0x0a && bytes[at] === 0x0a && (idBytes === 8 || idBytes === 16);
  // A resource of that size would start with an attribute that fills it.
  const isResource = bytes[at + 2] === 0x0a && bytes[at + 3] === idBytes - 2;
  return isBinary && startsWithId && !isResource && (nextTag === 0x12 || nextTag === 0x1a) && nextBytes === 8;
}

export const holdsDebugOutput = ({ msg }: JsonObject): boolean =>
  typeof msg === 'string' && msg.startsWith('ResourceSpans #');

export const GZIP: BinaryFormat = {
  kind: 'binary',
  name: 'gzip',
  test: ({ bytes }) => startsWith(bytes, '\x1f\x8b'),
  reader: async () => (await import('./containers/gzip')).readGzip,
};

export const OTLP_PROTOBUF: BinaryFormat = {
  kind: 'binary',
  name: 'OTLP protobuf',
  test: ({ bytes, isBinary }) => isBinary && bytes[0] === FIRST_OTLP_TAG,
  reader: async () => (await import('./otlp/protobuf/readProtobuf')).readRequest,
};

/**
 * Every format. An input is tested as binary, then as text, and is otherwise JSON, each object of which is tested as an
 * envelope, as one of the `FOREIGN_FORMATS`, as a converted format and then as a span. Within a kind the first that passes wins, so the more particular comes first.
 */
const FORMATS: readonly Format[] = [
  GZIP,
  {
    kind: 'binary',
    name: 'zip',
    test: ({ bytes }) => startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06'),
    reader: async () => (await import('./containers/zip')).readZip,
  },
  { kind: 'binary', name: 'zstd', test: isZstd, reader: async () => (await import('./containers/zstd')).readZstd },
  {
    kind: 'binary',
    name: "the collector's file",
    test: ({ bytes }) => bytes[0] < 0x09 && (startsWith(bytes, ZSTD, 4) || startsWith(bytes, '{"resource', 4)),
    reader: async () => (await import('./containers/collectorFrames')).readCollectorFrames,
  },
  { kind: 'binary', name: 'tar', test: isTar, reader: async () => (await import('./containers/tar')).readTar },
  unreadable('7z', '7z\xbc\xaf', 'is a 7z archive; unpack it first, with "7z x"'),
  unreadable('Parquet', 'PAR1\x15', 'is a Parquet file; export the traces as JSON instead'),
  unreadable('xz', '\xfd7zXZ', 'is compressed with xz; decompress it first, with "xz -d"'),
  unreadable('bzip2', 'BZh', 'is compressed with bzip2; decompress it first, with "bzip2 -d"'),
  unreadable('UTF-32LE', '\xff\xfe\0\0', 'is UTF-32 text; save it as UTF-8'),
  unreadable('UTF-32BE', '\0\0\xfe\xff', 'is UTF-32 text; save it as UTF-8'),
  {
    kind: 'binary',
    name: 'Zipkin protobuf',
    test: isZipkinProtobuf,
    reader: refuse('is Zipkin protobuf, which cannot be read; fetch the trace as JSON from /api/v2/trace'),
  },
  OTLP_PROTOBUF,
  {
    kind: 'binary',
    name: 'OTLP protobuf frames',
    test: ({ bytes, isBinary }) => isBinary && bytes[0] < 0x09 && bytes[4] === FIRST_OTLP_TAG,
    reader: async () => (await import('./otlp/protobuf/readProtobuf')).readFrames,
  },

  {
    kind: 'text',
    name: 'Spoor HTML',
    test: (start) => /^\s*<[^{]*<meta name="spoor-shared-file"/.test(start),
    reader: async () => (await import('./html/sharedFile')).readSharedFile,
  },

  {
    kind: 'envelope',
    name: 'Jaeger reply',
    test: { keys: ['data', 'errors'], nullable: ['data'] },
    reader: () => jaegerReply,
  },
  {
    kind: 'envelope',
    name: 'Jaeger JSON',
    test: { keys: ['spans'], nullable: ['spans'], otherKeys: ['traceID', 'processes', 'process', 'warnings'] },
    reader: () => jaegerTrace,
  },
  {
    kind: 'envelope',
    name: 'OTLP JSON',
    test: { keys: ['resourceSpans', 'resource_spans', 'batches'] },
    reader: () => otlpRequest,
  },
  {
    kind: 'envelope',
    name: 'OTLP JSON',
    test: { keys: ['scopeSpans', 'scope_spans', 'instrumentationLibrarySpans'], otherKeys: ['resource'] },
    reader: () => otlpResourceGroup,
  },
  {
    kind: 'envelope',
    name: 'OTLP metrics',
    test: { keys: ['resourceMetrics', 'resource_metrics'] },
    reader: () => leftOut('an OTLP metrics export'),
  },
  {
    kind: 'envelope',
    name: 'OTLP logs',
    test: { keys: ['resourceLogs', 'resource_logs'] },
    reader: async () => (await import('./logs/otlpJson')).otlpLogsRequest,
  },
  {
    kind: 'envelope',
    name: 'OTLP logs',
    test: { keys: ['scopeLogs', 'scope_logs'] },
    reader: async () => (await import('./logs/otlpJson')).otlpLogGroup,
  },
  {
    kind: 'envelope',
    name: 'Tempo trace',
    test: { keys: ['trace'], otherKeys: ['status', 'message'] },
    reader: async () => (await import('./tempo/trace')).tempoTrace,
  },
  {
    kind: 'envelope',
    name: 'Elasticsearch reply',
    test: { keys: ['hits'], otherKeys: ['timed_out', '_shards'] },
    reader: async () => (await import('./elastic/searchReply')).searchReply,
  },
  {
    kind: 'envelope',
    name: 'Langfuse trace',
    test: { keys: ['observations'] },
    hasMetadata: true,
    reader: async () => (await import('./langfuse/download')).langfuseDownload,
  },
  {
    kind: 'envelope',
    name: 'Page of a list',
    test: { keys: [], otherKeys: ['meta', 'next_cursor'] },
    reader: async () => (await import('./json/pageFacts')).pageFacts,
  },
  {
    kind: 'envelope',
    name: 'Wrapper',
    test: { keys: ['result', 'batch', 'traces', 'responses', '_source'] },
    reader: () => wrapper,
  },

  {
    kind: 'converted',
    name: 'Grafana data frames',
    idKey: 'schema',
    test: (object) =>
      hasAny(object, 'schema', 'fields', 'frames', 'series', 'results', 'response') && traceFramesIn(object).length > 0,
    reader: async () => (await import('./grafana/row')).grafanaFrames,
  },
  {
    kind: 'converted',
    name: 'AWS X-Ray',
    test: (object) =>
      'Segments' in (asObjects(object.Traces).at(0) ?? object) ||
      /^1-[\da-f]{8}-[\da-f]{24}$/.test(Object.keys(object)[0]) ||
      (has(object, 'id', 'start_time') && asText(object.trace_id).startsWith('1-')),
    reader: async () => (await import('./xray/segments')).xraySegments,
  },
  {
    kind: 'converted',
    name: "the collector's debug output",
    test: holdsDebugOutput,
    reader: async () => (await import('./console/collectorDebug')).collectorDebugMessage,
  },
  {
    kind: 'converted',
    name: 'Next.js trace',
    test: (span) =>
      has(span, 'traceId', 'id', 'timestamp', 'duration') &&
      (typeof span.id === 'number' || 'tags' in span) &&
      typeof span.startTime === 'number' &&
      !('localEndpoint' in span),
    reader: async () => (await import('./nextjs/trace')).nextTrace,
  },
  {
    kind: 'converted',
    name: 'Zipkin v1 JSON',
    flags: Flag.Fragment,
    test: (span) =>
      isZipkin(span) && ('binaryAnnotations' in span || asObjects(span.annotations).some((one) => 'endpoint' in one)),
    reader: async () => (await import('./zipkin/v1')).zipkinV1,
  },
  {
    kind: 'span',
    name: 'Jaeger documents of Elasticsearch',
    test: (span) => 'spanID' in span && (isObject(span.tag) || isObject(asObject(span.process).tag)),
    reader: async () => (await import('./elastic/jaegerDocument')).JAEGER_DOCUMENT,
  },
  {
    kind: 'span',
    name: 'Grafana rows',
    test: (span) =>
      has(span, 'spanID', 'serviceName') &&
      !hasAny(span, 'process', 'processID') &&
      (isEpochMillis(span.startTime) || (span.startTime === null && 'serviceTags' in span)),
    reader: async () => (await import('./grafana/row')).GRAFANA_ROW,
  },
  {
    kind: 'span',
    ...JAEGER_NAME,
    test: (span) => 'spanID' in span && ('operationName' in span || 'startTime' in span),
    reader: () => JAEGER,
  },
  {
    kind: 'span',
    ...OTLP_NAME,
    test: (span) => has(span, 'spanId', 'startTimeUnixNano') || has(span, 'span_id', 'start_time_unix_nano'),
    reader: () => OTLP,
  },
  {
    kind: 'span',
    name: "Jaeger's Thrift batch as JSON",
    test: (span) => 'traceIdLow' in span,
    isCertain: true,
    reader: async () => (await import('./jaeger/thrift')).THRIFT,
  },
  {
    kind: 'span',
    name: "Jaeger's protobuf model as JSON",
    test: (span) =>
      !hasAny(span, 'endTime', 'end_time', 'parentSpanId', 'parent_span_id', 'serviceName') &&
      (has(span, 'spanId', 'operationName') || has(span, 'span_id', 'operation_name')) &&
      isIsoTime(span.startTime ?? span.start_time),
    reader: async () => (await import('./jaeger/model')).JAEGER_MODEL,
  },
  {
    kind: 'span',
    name: 'Data Prepper documents',
    test: (span) => 'spanId' in span && hasAny(span, 'durationInNanos', 'traceGroup'),
    reader: async () => (await import('./elastic/otelDocument')).DATA_PREPPER,
  },
  {
    kind: 'span',
    name: 'OpenSearch ss4o documents',
    test: (span) =>
      'spanId' in span &&
      isIsoTime(span.startTime) &&
      isObject(span.resource) &&
      isObject(span.status) &&
      !hasAny(span, 'tags', 'logs'),
    reader: async () => (await import('./elastic/otelDocument')).SS4O,
  },
  {
    kind: 'span',
    name: 'ClickHouse rows',
    test: (row) => has(row, 'SpanId', 'SpanName', 'Duration'),
    reader: async () => (await import('./clickhouse/row')).CLICKHOUSE,
  },
  {
    kind: 'span',
    name: 'Langfuse observations',
    test: (span) =>
      has(span, 'id', 'type') &&
      (has(span, 'traceId', 'startTime') || has(span, 'trace_id', 'start_time')) &&
      hasAny(span, 'parentObservationId', 'parent_observation_id', 'level') &&
      !hasAny(span, 'spanId', 'span_id'),
    reader: async () => (await import('./langfuse/observation')).LANGFUSE,
  },
  {
    kind: 'span',
    name: 'Phoenix spans',
    test: (span) =>
      ('span_id' in asObject(span.context) || 'context.span_id' in span) &&
      hasAny(span, 'status_code', 'span_kind') &&
      !isObject(span.status),
    reader: async () => (await import('./phoenix/span')).PHOENIX,
  },
  {
    kind: 'span',
    name: 'OpenTelemetry Go console output',
    test: (span) => 'SpanID' in asObject(span.SpanContext) && 'StartTime' in span,
    reader: async () => (await import('./console/go')).GO_CONSOLE,
  },
  {
    kind: 'span',
    name: 'OpenTelemetry Node console output',
    test: (span) =>
      has(span, 'traceId', 'id', 'timestamp', 'duration') &&
      (('attributes' in span && isObject(span.status)) || hasAny(span, 'traceState', 'parentSpanContext')),
    reader: async () => (await import('./console/node')).NODE_CONSOLE,
  },
  {
    kind: 'span',
    name: 'OpenTelemetry PHP console output',
    test: (span) => 'span_id' in asObject(span.context) && has(span, 'parent_span_id', 'start', 'end'),
    reader: async () => (await import('./console/php')).PHP_CONSOLE,
  },
  {
    kind: 'span',
    name: 'OpenTelemetry Python console output',
    isCertain: (span) => has(span, 'start_time', 'end_time', 'parent_id', 'resource'),
    test: (span) => isObject(span.context) && 'span_id' in span.context && 'name' in span,
    reader: async () => (await import('./console/python')).PYTHON_CONSOLE,
  },
  {
    kind: 'span',
    name: 'Correlation spans',
    idKey: 'spanId',
    test(span: JsonObject): boolean {
      // The log lines of such a tracer have the IDs too, but a message where a span has a start.
      const isSpan = 'startTime' in span || ('name' in span && 'serviceName' in span && !('message' in span));
      return isSpan && 'spanId' in span && !('operationName' in span);
    },
    reader: async () => (await import('./custom/correlation')).CORRELATION,
  },
  {
    kind: 'span',
    name: 'Zipkin v2 JSON',
    // Other tracers have these two IDs too, and keep a failure, a parent or a start where Zipkin does not look.
    test: (span) =>
      isZipkin(span) && ('localEndpoint' in span || !hasAny(span, 'status', 'error', 'parentSpanId', 'startTime')),
    isCertain: (span) => 'localEndpoint' in span || hasOnly(span, ZIPKIN_KEYS),
    reader: async () => (await import('./zipkin/v2')).ZIPKIN,
  },
];

export const formatsOf = <Kind extends Format['kind']>(kind: Kind): Extract<Format, { kind: Kind }>[] =>
  FORMATS.filter((format): format is Extract<Format, { kind: Kind }> => format.kind === kind);

/** Whether a format that can be read or named would take an object for a span. */
export const passesForSpan = (object: JsonObject): boolean =>
  [...FOREIGN_FORMATS, ...formatsOf('converted'), ...formatsOf('span')].some(({ test }) => test(object));
