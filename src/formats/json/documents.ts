import { normalizeTraceId } from '../../trace/ids';
import { FormatError } from '../errors';
import { JAEGER, jaegerResource } from '../jaeger';
import { JaegerEnvelope, JaegerScanner } from '../jaegerScan';
import { MAX_NESTING } from '../limits';
import { OtlpScanner } from '../otlpScan';
import type { ServerError, SpanSink } from '../spanSink';
import { HeadFields } from './headFields';
import { KeySet } from './keySet';
import { eachElement, eachMember, eachRecord, skipWhole, type JsonReading, type LoneSpanFormat } from './reading';
import { END, OPEN_LIST, OPEN_OBJECT, type JsonScanner } from './scanner';
import { asList, asObject, asObjects, asText, isObject, type JsonObject } from './values';

const LONE_SPAN_FORMATS: LoneSpanFormat[] = [{ ...JAEGER, recognizes: (span) => 'spanID' in span }];

const WRAPPERS = ['data', 'result', 'batch', 'trace', 'traces'] as const;
const OTLP_LISTS = ['resourceSpans', 'resource_spans', 'batches'] as const;
const OTHER_SIGNALS = ['resourceMetrics', 'resourceLogs', 'resource_metrics', 'resource_logs'] as const;

/** An object with one of these holds spans, or is another kind of export; one without may be a span itself. */
const ENVELOPE_SIGNS = new KeySet([...WRAPPERS, ...OTLP_LISTS, ...OTHER_SIGNALS, 'spans', 'errors']);
const ENVELOPE_KEYS = new KeySet([...ENVELOPE_SIGNS.words, 'traceID', 'processes', 'process', 'warnings']);

const isOneOf = <T extends string>(words: readonly T[], key: string): key is T => words.includes(key as T);

function toServerError(error: JsonObject): ServerError {
  return {
    code: Number(asText(error.code ?? error.httpCode)),
    message: asText(error.msg ?? error.message),
    traceId: asText(error.traceID),
  };
}

/** Walks JSON documents of any known shape down to their spans. */
class DocumentReader {
  /** What was found instead of spans, such as `a metrics export`. */
  readonly otherContent = new Set<string>();
  private readonly jaeger: JaegerScanner;
  private readonly otlp: OtlpScanner;

  constructor(private readonly reading: JsonReading) {
    this.jaeger = new JaegerScanner(reading);
    this.otlp = new OtlpScanner(reading);
  }

  async readValue(depth: number): Promise<void> {
    const { json } = this.reading;
    if (depth > MAX_NESTING) throw json.tooDeep();
    const first = await json.whole(() => json.peek());
    if (first === OPEN_LIST) return eachElement(json, () => this.readValue(depth + 1));
    if (first !== OPEN_OBJECT) return skipWhole(json);
    const isEnvelope = await json.whole(() => this.looksLikeEnvelope());
    return isEnvelope ? this.readEnvelope(depth) : this.readLoneSpan();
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
    const format = LONE_SPAN_FORMATS.find((candidate) => candidate.recognizes(object));
    if (format) {
      const record = format.toRecord(object);
      const origin = sink.sharedOrigin(format, record.resource);
      sink.addRecord(
        record,
        origin,
        json.bytes,
        start,
        json.pos,
        (format.flagsOf?.(object) ?? 0) | json.flagsSince(start),
      );
    } else if (isObject(object.error)) sink.serverErrors.push(toServerError(object.error));
    else if (Object.keys(object).length > 0) this.otherContent.add('JSON that is not a span');
  }

  private async readEnvelope(depth: number): Promise<void> {
    const { json, sink } = this.reading;
    const envelope = new JaegerEnvelope();
    await eachMember(json, ENVELOPE_KEYS, async (key) => {
      if (isOneOf(OTHER_SIGNALS, key)) {
        this.otherContent.add(/metrics/i.test(key) ? 'an OTLP metrics export' : 'an OTLP logs export');
        return eachRecord(json, () => json.skipValue());
      }
      sink.recognized ||= key === 'data' || key === 'spans' || isOneOf(OTLP_LISTS, key);
      if (isOneOf(WRAPPERS, key)) return this.readValue(depth + 1);
      if (isOneOf(OTLP_LISTS, key)) return this.otlp.readResourceGroups();
      if (key === 'spans') return eachRecord(json, () => this.jaeger.readSpan(envelope));
      const value = await json.whole(() => json.value());
      if (key === 'traceID') envelope.traceId = normalizeTraceId(asText(value));
      else if (key === 'processes') envelope.processes = asObject(value);
      else if (key === 'process') envelope.process = jaegerResource(value);
      else if (key === 'warnings') envelope.warnings = asList(value).map(asText);
      else for (const error of asObjects(value)) sink.serverErrors.push(toServerError(error));
    });
    envelope.complete();
  }
}

/** Reads one JSON document after another. If the last is torn, those before it stand, with a notice. */
export async function readJsonDocuments(json: JsonScanner, sink: SpanSink): Promise<void> {
  const reader = new DocumentReader({ json, fields: new HeadFields(json), sink });
  const { rows } = sink;
  while ((await json.whole(() => json.peek())) !== END) {
    const spansBefore = rows.count;
    try {
      await reader.readValue(0);
    } catch (error) {
      if (!(error instanceof FormatError && error.reason === 'cut-short' && spansBefore > 0)) throw error;
      rows.truncate(spansBefore);
      sink.notices.push(`${error.message}. Its last record is left out; all before it opened`);
      break;
    }
    rows.currentDocument++;
  }

  const other = [...reader.otherContent].join(' and ');
  if (other && rows.count === 0) throw new FormatError('not-traces', `holds ${other}, not traces`);
  if (other) sink.notices.push(`also holds ${other}, which is left out`);
  if (json.firstBadText) {
    sink.notices.push(`is not all UTF-8 (first at ${json.firstBadText}), so some characters show as \ufffd`);
  }
}
