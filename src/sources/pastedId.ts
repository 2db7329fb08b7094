import { normalizeSpanId, normalizeTraceId } from '../trace/ids';

interface PastedId {
  /** Lower-case hex. */
  traceId: string;
  spanId?: string;
}

const MAX_PASTE_LENGTH = 100_000;

/** Headers that carry a trace ID and then a span ID. The first three are also known by their shape alone. */
const HEADERS = [
  /\b[0-9a-f]{2}-([0-9a-f]{32})-([0-9a-f]{16})-[0-9a-f]{2}\b/i,
  /(?<![\w:])([0-9a-f]{8,32}):([0-9a-f]{1,16}):[0-9a-f]{1,16}:[0-9a-f]{1,2}(?![\w:])/i,
  /\b([0-9a-f]{32}|[0-9a-f]{16})-([0-9a-f]{16})\b/i,
  /uber-trace-id\W{1,8}([0-9a-f]{1,32}):([0-9a-f]{1,16}):/i,
];

const TRACE_URL = /\/traces?\/([^\s/?#"'\\)>]+)([^\s"'\\)>]*)/;

/** `trace_id=…`, `"traceId": "…"`, `X-Trace-Id: …` and `"trace": {"id": …}`, also inside a JSON string. */
const field = (name: string): RegExp =>
  new RegExp(
    String.raw`${name}(?:[._ -]?id|\\*"\s*:\s*\{\s*\\*"id)[\\"']*\s*(?:=>|[:=\s])[\s\\"'[]*([\w+/-]+=*)`,
    'gi',
  );

const TRACE_FIELD = field('trace');
const SPAN_FIELD = field('(?<!parent[._ -]?)span');

/** Eleven digits without their padding. Asking for a capital keeps ordinary words out. */
const BARE_BASE64 = /^(?=.+[A-Z+/])[\w+/-]{10}[AEIMQUYcgkosw048]$/;

function hexOf(text: string, normalize: (id: string) => string, maxDigits: number): string | undefined {
  const spellings = BARE_BASE64.test(text) ? [text, `${text}=`] : [text];
  // Zero is how tracers write "none".
  return spellings.map(normalize).find((id) => /^[0-9a-f]+$/.test(id) && id.length <= maxDigits && /[^0]/.test(id));
}

const traceIdIn = (text = ''): string | undefined => hexOf(text, normalizeTraceId, 32);
const spanIdIn = (text = ''): string | undefined => hexOf(text, normalizeSpanId, 16)?.padStart(16, '0');

function decoded(text: string): string {
  return text.replace(/%([2-7][0-9a-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function pair(traceId: string | undefined, spanId?: string): PastedId | undefined {
  return traceId === undefined ? undefined : { traceId, ...(spanId && { spanId }) };
}

function fromUrl(text: string): PastedId | undefined {
  const [, id = '', rest = ''] = TRACE_URL.exec(text) ?? [];
  const parameter = (name: string): string => decoded(new RegExp(`[?&]${name}=([^&#]+)`).exec(rest)?.[1] ?? '');
  const find = parameter('uiFind');
  // Short hex, such as `db` or `500`, is far more likely a word that someone looked for.
  const spanId = spanIdIn(parameter('span')) ?? (find.length >= 8 ? spanIdIn(find) : undefined);
  return pair(traceIdIn(decoded(id).replace(/[.,;]$/, '')), spanId);
}

function fromHeader(text: string): PastedId | undefined {
  const [, traceId, spanId] = HEADERS.map((header) => header.exec(text)).find(Boolean) ?? [];
  return pair(traceIdIn(traceId), spanIdIn(spanId));
}

function fromFields(text: string): PastedId | undefined {
  const first = (pattern: RegExp, read: (text: string) => string | undefined): string | undefined =>
    Array.from(text.matchAll(pattern), ([, value]) => read(value)).find(Boolean);
  const [, seconds, random] = /\bRoot=1-([0-9a-f]{8})-([0-9a-f]{24})\b/i.exec(text) ?? [];
  const traceId = first(TRACE_FIELD, traceIdIn) ?? traceIdIn(seconds && seconds + random);
  return pair(traceId, first(SPAN_FIELD, spanIdIn));
}

/** Finds the trace, and the span if there is one, in an ID, a header, a URL or a log line. */
export function parsePastedId(pasted: string): PastedId | undefined {
  const raw = pasted.trim().slice(0, MAX_PASTE_LENGTH);
  const text = decoded(raw);
  const alone = pair(traceIdIn(text.replace(/^["'`]|["'`]?[,;]?$/g, '')));
  if (alone) return alone;

  const [header, fields] = [fromHeader(text), fromFields(text)];
  // A log line's own fields outrank a header or a link that it merely quotes.
  const named = fields && header?.traceId === fields.traceId ? { ...header, ...fields } : (fields ?? header);
  if (/^(https?:\/)?\/\S+$/i.test(raw)) return fromUrl(raw) ?? named;
  return named ?? fromUrl(raw) ?? pair(traceIdIn(/\b[0-9a-f]{32}\b/i.exec(text)?.[0]));
}
