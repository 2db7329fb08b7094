import { normalizeSpanId, normalizeTraceId } from '../../trace/ids';

export interface LineIds {
  traceId: string;
  spanId: string;
}

/** `trace_id=…`, `TraceID: …`, `"otelTraceID": "…"` and the like, but not a parent's ID, nor Datadog's decimal ones. */
function labeled(word: string): string {
  const label = `(?<![a-z\\d_])(?<!parent.|dd\\.)(?:x-b3-|x-|otel[_.]?)?${word}`;
  const hex = '(?:0x)?[\\da-f]{16}(?:[\\da-f]{16})?';
  return `["']?${label}(?:[_ .-]?id["']? ?[=:] ?["'[]?((?=[a-z-]{0,63}\\d|[a-f]{16})[\\w-]{1,64})|(?:[_ .-]?id)?["']?[=: [(] ?["']?(${hex}))(?![\\w-])["']?`;
}

const TRACE_ID = new RegExp(labeled('trace'), 'i');
const SPAN_ID = new RegExp(labeled('span'), 'i');

/** Without labels: W3C's `traceparent`, Spring's `[trace-span]`, any 128-bit ID before a 64-bit one, and Sleuth's list. */
const PAIR =
  /(?:traceparent["']?[=:] ?["']?)?(?<![\w-])(?:00-)?([\da-f]{32})[-,:/| \][]{1,3}([\da-f]{16})(?:-0\d)?(?![\w-])|(?<=[[,])([\da-f]{16})[,-]([\da-f]{16})(?=[\],])/;
/** A trace ID on its own, or in such a pair whose span ID is empty. */
const LONE_TRACE_ID = /(?<=^|[\s[(|])[\da-f]{32}(?:-(?=\])|(?=$|[\s\])|:]))|(?<=[[,])[\da-f]{32}(?=,[,\]])/;

/** X-Ray's `1-time-random`, and Google Cloud's `projects/…/traces/ID`, hold an ID as OpenTelemetry spells it. */
export function traceIdOf(text: string): string {
  return normalizeTraceId(text.replace(/^projects\/.*\/traces\/|^1-([\da-f]{8})-(?=[\da-f]{24}$)/, '$1'));
}

/** `mayBeLone`: the text is surely a log line, so 32 hex digits alone are likely its trace. */
export function findIds(text: string, mayBeLone = false): LineIds | undefined {
  const trace = TRACE_ID.exec(text);
  const span = trace && SPAN_ID.exec(text);
  if (span) return { traceId: traceIdOf(trace[1] ?? trace[2]), spanId: normalizeSpanId(span[1] ?? span[2]) };
  const pair = PAIR.exec(text);
  const traceId = trace && traceIdOf(trace[1] ?? trace[2]);
  if (pair && (!traceId || traceId.startsWith(pair[1] ?? pair[3])))
    return { traceId: pair[1] ?? pair[3], spanId: pair[2] ?? pair[4] };
  const lone = traceId ?? (mayBeLone ? LONE_TRACE_ID.exec(text)?.[0].slice(0, 32) : undefined);
  return lone ? { traceId: lone, spanId: '' } : undefined;
}

const CONTEXT = /\b(?:trace_?flags|trace_sampled)[=:] ?\w+|\bspan_?id=(?=[\s,\]]|$)/gi;

/** The text with a space in place of the IDs that `findIds` finds, and of what loggers print with them. */
export function withoutIds(text: string): string {
  const labelless = text.replace(TRACE_ID, ' ');
  const unlabeled = PAIR.test(text) ? PAIR : LONE_TRACE_ID;
  const rest = labelless === text ? text.replace(unlabeled, ' ') : labelless.replace(SPAN_ID, ' ');
  return rest.replace(CONTEXT, ' ');
}
