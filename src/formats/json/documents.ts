import { normalizeTraceId } from '../../trace/ids';
import { Flag } from '../../trace/table';
import { FormatError } from '../errors';
import { JaegerEnvelope } from '../jaeger/envelope';
import { JaegerScanner } from '../jaeger/scanner';
import { MAX_NESTING, MAX_RECORD_BYTES } from '../limits';
import { OtlpScanner } from '../otlp/scanner';
import { NOT_A_SPAN, type ServerError, type SpanSink } from '../spanSink';
import { decodeUtf8 } from './bytesCache';
import { HeadFields } from './headFields';
import { KeySet } from './keySet';
import { addLoneSpan, placeSince } from './loneSpans';
import { eachElement, eachMember, eachRecord, skipWhole, type JsonReading } from './reading';
import { END, OPEN_LIST, OPEN_OBJECT, type JsonScanner } from './scanner';
import { Skimmer } from './skim/skimmer';
import { asList, asObject, asObjects, asText, isObject, parseObject, type JsonObject } from './values';

const WRAPPERS = ['data', 'result', 'batch', 'trace', 'traces'] as const;
const OTLP_LISTS = ['resourceSpans', 'resource_spans', 'batches'] as const;
const OTHER_SIGNALS = ['resourceMetrics', 'resourceLogs', 'resource_metrics', 'resource_logs'] as const;

/** An object with one of these holds spans, or is another kind of export; one without may be a span itself. */
const ENVELOPE_SIGNS = new KeySet([...WRAPPERS, ...OTLP_LISTS, ...OTHER_SIGNALS, 'spans', 'errors']);
const ENVELOPE_KEYS = new KeySet([...ENVELOPE_SIGNS.words, 'traceID', 'processes', 'process', 'warnings', 'spanId']);

/** How far to read among values that are no spans before giving up, so that a huge file of them is refused quickly. */
const MOST_STRAY_VALUES = 200_000;
const MOST_VALUES_A_SPAN = 16;

const isOneOf = <T extends string>(words: readonly T[], key: string): key is T => words.includes(key as T);

function toServerError(error: JsonObject): ServerError {
  return {
    code: Number(asText(error.code ?? error.httpCode)),
    message: asText(error.msg ?? error.message),
    traceId: asText(error.traceID),
  };
}

function notTraces({ otherContent }: SpanSink): FormatError {
  const signals = [...otherContent].filter((content) => content !== NOT_A_SPAN).join(' and ');
  return new FormatError(
    'not-traces',
    signals ? `holds ${signals}, not traces` : 'is JSON, but not in a known trace format',
  );
}

/** Walks JSON documents of any known shape down to their spans. */
class DocumentReader {
  private values = 0;
  private readonly jaeger: JaegerScanner;
  private readonly otlp: OtlpScanner;

  constructor(private readonly reading: JsonReading) {
    this.jaeger = new JaegerScanner(reading);
    this.otlp = new OtlpScanner(reading);
  }

  async readValue(depth: number): Promise<void> {
    const { json, sink } = this.reading;
    if (depth > MAX_NESTING) throw json.tooDeep();
    if (++this.values > MOST_STRAY_VALUES + sink.rows.count * MOST_VALUES_A_SPAN) throw notTraces(sink);
    const first = await json.whole(() => json.peek());
    if (first === OPEN_LIST) return eachElement(json, () => this.readValue(depth + 1));
    if (first !== OPEN_OBJECT) return skipWhole(json);
    const isEnvelope = await json.whole(() => this.looksLikeEnvelope());
    return isEnvelope ? this.readEnvelopeOrSpan(depth) : json.whole(() => this.readLoneSpan());
  }

  private looksLikeEnvelope(): boolean {
    const { json } = this.reading;
    const start = json.pos;
    let more = json.openObject();
    for (; more; more = json.nextMember()) {
      const key = json.key(ENVELOPE_SIGNS);
      const first = json.peek();
      if (key !== '' && (first === OPEN_LIST || first === OPEN_OBJECT)) break;
      if ((key === 'data' || key === 'spans') && first === 0x6e) break;
      json.skipValue();
    }
    json.pos = start;
    return more;
  }

  private readLoneSpan(): void {
    const { json, sink } = this.reading;
    const start = json.pos;
    const object = asObject(json.value());
    if (addLoneSpan(sink, object, placeSince(json, start))) return;
    if (isObject(object.error)) sink.serverErrors.push(toServerError(object.error));
    else if (Object.keys(object).length > 0) sink.otherContent.add(NOT_A_SPAN);
  }

  /** A hand-rolled span may have a field such as `result` or `errors`, and show what it is only after that. */
  private async readEnvelopeOrSpan(depth: number): Promise<void> {
    const { json, sink } = this.reading;
    const [start, spans, errors, hadStrays] = [
      json.offset,
      sink.rows.count,
      sink.serverErrors.length,
      sink.otherContent.has(NOT_A_SPAN),
    ];
    const hasSpanId = await this.readEnvelope(depth);
    if (!hasSpanId || sink.rows.count > spans || json.offset - start > MAX_RECORD_BYTES) return;
    const bytes = json.copySince(start);
    if (!addLoneSpan(sink, parseObject(bytes), { bytes, from: 0, to: bytes.length, flags: Flag.Encoded })) return;
    sink.serverErrors.length = errors;
    if (!hadStrays) sink.otherContent.delete(NOT_A_SPAN);
  }

  /** Tells whether the object has a `spanId` of its own. */
  private async readEnvelope(depth: number): Promise<boolean> {
    const { json, sink } = this.reading;
    const envelope = new JaegerEnvelope();
    let hasSpanId = false;
    await eachMember(json, ENVELOPE_KEYS, async (key) => {
      if (isOneOf(OTHER_SIGNALS, key)) {
        sink.otherContent.add(/metrics/i.test(key) ? 'an OTLP metrics export' : 'an OTLP logs export');
        return eachRecord(json, () => json.skipValue());
      }
      sink.recognized ||= key === 'data' || key === 'spans' || isOneOf(OTLP_LISTS, key);
      if (isOneOf(WRAPPERS, key)) return this.readValue(depth + 1);
      if (isOneOf(OTLP_LISTS, key)) return this.otlp.readResourceGroups();
      if (key === 'spans') return eachRecord(json, () => this.jaeger.readSpans(envelope));
      const value = await json.whole(() => json.value());
      if (key === 'traceID') envelope.traceId = normalizeTraceId(asText(value));
      else if (key === 'spanId') hasSpanId = true;
      else if (key === 'processes') envelope.processes = asObject(value);
      else if (key === 'process') envelope.process = value;
      else if (key === 'warnings') envelope.warnings = asList(value).map(asText);
      else for (const error of asObjects(value)) sink.serverErrors.push(toServerError(error));
    });
    envelope.complete();
    return hasSpanId;
  }
}

/** Moves to the next document, past any byte-order mark: files that were joined keep theirs. */
async function startOfDocument(json: JsonScanner): Promise<number> {
  for (;;) {
    const first = await json.whole(() => json.peek());
    if (first !== 0xef || !(await json.require(3))) return first;
    if (decodeUtf8(json.bytes, json.pos, json.pos + 3) !== '\ufeff') return first;
    json.pos += 3;
  }
}

const EXCERPT_BYTES = 40;

async function refuseNonJson(json: JsonScanner): Promise<void> {
  const first = await startOfDocument(json);
  if (first === OPEN_LIST || first === OPEN_OBJECT) return;
  if (first === END) throw new FormatError('empty', 'is empty');
  await json.require(EXCERPT_BYTES);
  const [excerpt] = decodeUtf8(json.bytes, json.pos, Math.min(json.end, json.pos + EXCERPT_BYTES)).split(/[\r\n]/);
  if (excerpt.startsWith('<')) {
    throw new FormatError('html', 'is an HTML page, not trace data; it may be a sign-in or error page');
  }
  throw new FormatError('not-traces', `is plain text, not trace data: it starts with ${JSON.stringify(excerpt)}`);
}

/** Reads one JSON document after another. If the last is torn, those before it stand, with a notice. */
export async function readJsonDocuments(json: JsonScanner, sink: SpanSink): Promise<void> {
  await refuseNonJson(json);
  const reader = new DocumentReader({ json, fields: new HeadFields(json), skimmer: Skimmer.over(json, sink), sink });
  while (!sink.isTorn && (await startOfDocument(json)) !== END) await sink.readDocument(() => reader.readValue(0));

  const other = [...sink.otherContent].join(' and ');
  if (other && sink.rows.count === 0) throw notTraces(sink);
  if (!sink.recognized && sink.serverErrors.length === 0) throw notTraces(sink);
  if (other) sink.notices.push(`also holds ${other}, which is left out`);
  if (json.firstBadText) {
    sink.notices.push(`is not all UTF-8 (first at ${json.firstBadText}), so some characters show as \ufffd`);
  }
}
