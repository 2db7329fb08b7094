import { startsWith, type Head } from './bytes/sniff';
import { FormatError } from './errors';
import type { BinaryFormat, Format } from './format';
import { jaegerReply } from './jaeger/reply';
import { jaegerTrace } from './jaeger/scanner';
import { JAEGER } from './jaeger/span';
import { asObjects, isObject, type JsonObject } from './json/values';
import { leftOut, wrapper } from './json/wrappers';
import { otlpRequest } from './otlp/scanner';
import { OTLP } from './otlp/span';

/** In place of the reader of a format that can only be named. */
const refuse = (message: string) => (): never => {
  throw new FormatError('not-traces', message);
};

function unreadable(name: string, magic: string, message: string, at = 0): BinaryFormat {
  const test = (head: Head): boolean => (at === 0 || head.isBinary) && startsWith(head.bytes, magic, at);
  return { kind: 'binary', name, test, reader: refuse(message) };
}

const ZSTD = '\x28\xb5\x2f\xfd';

/** The tag of `resource_spans`, with which OTLP protobuf starts. It is a line feed too. */
const FIRST_OTLP_TAG = 0x0a;

/** A log line, or another tracer's span, can have both IDs too. */
const isZipkin = (span: JsonObject): boolean =>
  'traceId' in span && 'id' in span && !('message' in span || 'attributes' in span);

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
 * envelope and then as a span. Within a kind the first that passes wins, so the more particular comes first.
 */
export const FORMATS: readonly Format[] = [
  GZIP,
  unreadable('zip', 'PK\x03\x04', 'is a zip archive; unpack it and open the files in it'),
  unreadable('empty zip', 'PK\x05\x06', 'is an empty zip archive'),
  unreadable('tar', 'ustar', 'is a tar archive; unpack it and open the files in it', 257),
  unreadable('zstd', ZSTD, 'is compressed with zstd; decompress it first, with "zstd -d"'),
  unreadable(
    'zstd frames',
    ZSTD,
    'is a collector file compressed with zstd; have the file exporter write it without "compression"',
    4,
  ),
  unreadable('xz', '\xfd7zXZ', 'is compressed with xz; decompress it first, with "xz -d"'),
  unreadable('bzip2', 'BZh', 'is compressed with bzip2; decompress it first, with "bzip2 -d"'),
  unreadable('UTF-32LE', '\xff\xfe\0\0', 'is UTF-32 text; save it as UTF-8'),
  unreadable('UTF-32BE', '\0\0\xfe\xff', 'is UTF-32 text; save it as UTF-8'),
  OTLP_PROTOBUF,
  {
    kind: 'binary',
    name: 'OTLP protobuf frames',
    test: ({ bytes, isBinary }) => isBinary && bytes[0] < 0x09 && bytes[4] === FIRST_OTLP_TAG,
    reader: async () => (await import('./otlp/protobuf/readProtobuf')).readFrames,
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
    name: 'OTLP metrics',
    test: { keys: ['resourceMetrics', 'resource_metrics'] },
    reader: () => leftOut('an OTLP metrics export'),
  },
  {
    kind: 'envelope',
    name: 'OTLP logs',
    test: { keys: ['resourceLogs', 'resource_logs'] },
    reader: () => leftOut('an OTLP logs export'),
  },
  {
    kind: 'envelope',
    name: 'Tempo trace',
    test: { keys: ['trace'], otherKeys: ['status', 'message'] },
    reader: async () => (await import('./tempo/trace')).tempoTrace,
  },
  { kind: 'envelope', name: 'Wrapper', test: { keys: ['result', 'batch', 'traces'] }, reader: () => wrapper },

  {
    kind: 'span',
    name: 'Jaeger JSON',
    test: (span) => 'spanID' in span && ('operationName' in span || 'startTime' in span),
    reader: () => JAEGER,
  },
  {
    kind: 'span',
    name: 'OTLP JSON',
    test: (span) => 'spanId' in span && 'startTimeUnixNano' in span,
    reader: () => OTLP,
  },
  {
    kind: 'span',
    name: "Jaeger's Thrift batch as JSON",
    test: (span) => 'traceIdLow' in span,
    reader: async () => (await import('./jaeger/thrift')).THRIFT,
  },
  {
    kind: 'span',
    name: 'OpenTelemetry Python console output',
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
    name: 'Zipkin v1 JSON',
    test: (span) =>
      isZipkin(span) && ('binaryAnnotations' in span || asObjects(span.annotations).some((one) => 'endpoint' in one)),
    reader: refuse('is Zipkin v1 JSON, which cannot be read; fetch it again from /api/v2/trace'),
  },
  { kind: 'span', name: 'Zipkin v2 JSON', test: isZipkin, reader: async () => (await import('./zipkin/v2')).ZIPKIN },
];

export const formatsOf = <Kind extends Format['kind']>(kind: Kind): Extract<Format, { kind: Kind }>[] =>
  FORMATS.filter((format): format is Extract<Format, { kind: Kind }> => format.kind === kind);
