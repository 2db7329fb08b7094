import { SEND_OTLP } from '../foreignFormats';

/** Text formats that are recognized, each by one line, but cannot be read. `name` completes "holds …". */
export const FOREIGN_TEXTS = [
  {
    name: "the output of Java's logging exporter",
    sign: /' : [\da-f]{32} [\da-f]{16} [A-Z]+ \[tracer:/,
    advice: 'it has no times, so set OTEL_TRACES_EXPORTER=logging-otlp',
  },
  {
    name: "the collector's debug output at the verbosity normal",
    sign: /^ScopeTraces #\d/,
    advice: 'it has no times, so set "verbosity: detailed"',
  },
  {
    name: "the output of Ruby's console exporter",
    sign: /^#<struct OpenTelemetry::SDK::Trace::SpanData/,
    advice: SEND_OTLP,
  },
  { name: "the output of Rust's stdout exporter", sign: /^\s+TraceFlags +: TraceFlags\(/, advice: SEND_OTLP },
  { name: "the output of C++'s ostream exporter", sign: /^\s+span kind +: [A-Z]/, advice: SEND_OTLP },
  {
    name: 'ClickHouse rows as its client shows them',
    sign: /^(?:SpanName: {2,}\S|\s*┌─.*─SpanId─)/,
    advice: 'run the query with FORMAT JSONEachRow',
  },
];
