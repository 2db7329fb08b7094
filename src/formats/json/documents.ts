import type { Origin } from '../../trace/spanRecords';
import { Flag } from '../../trace/table';
import { FormatError } from '../errors';
import { FOREIGN_FORMATS, FOREIGN_ID_KEYS } from '../foreignFormats';
import {
  readerOf,
  type ConvertedFormat,
  type Converter,
  type EnvelopeFormat,
  type EnvelopeReader,
  type FileReader,
  type FileReading,
} from '../format';
import { formatsOf } from '../formats';
import { toServerError } from '../jaeger/reply';
import { LOG_LINE_KEYS, mayBeLogLine } from '../logs/fieldRoles';
import { MAX_NESTING, MAX_RECORD_BYTES } from '../limits';
import { NOT_A_SPAN, type SpanSink } from '../spanSink';
import { decodeUtf8 } from './bytesCache';
import { HeadFields } from './headFields';
import { KeySet } from './keySet';
import {
  eachElement,
  eachMember,
  placeSince,
  skipWhole,
  type JsonFormat,
  type JsonReading,
  type Place,
} from './reading';
import { END, JsonScanner, OPEN_LIST, OPEN_OBJECT } from './scanner';
import { Skimmer, type Groups } from './skim/skimmer';
import { asObject, isObject, parseObject, type JsonObject } from './values';

const SPAN_FORMATS = formatsOf('span');
const CONVERTED_FORMATS = formatsOf('converted');
const ENVELOPES = formatsOf('envelope');

/** An object with one of these holds spans, or is another kind of export; one without may be a span itself. */
const ENVELOPE_SIGNS = new KeySet(ENVELOPES.flatMap(({ test }) => test.keys));
const NULLABLE_SIGNS = ENVELOPES.flatMap(({ test }) => test.nullable ?? []);
const ENVELOPE_BY_KEY = new Map(
  ENVELOPES.toReversed().flatMap((format) =>
    [...format.test.keys, ...(format.test.otherKeys ?? [])].map((key) => [key, format]),
  ),
);
const ID_KEYS = [...[...SPAN_FORMATS, ...CONVERTED_FORMATS].flatMap(({ idKey }) => idKey ?? []), ...FOREIGN_ID_KEYS];
const ENVELOPE_KEYS = new KeySet([...ENVELOPE_BY_KEY.keys(), ...ID_KEYS, ...LOG_LINE_KEYS]);
const LOG_LINES = { kind: 'log', name: 'log lines', test: mayBeLogLine, reader: () => import('../logs/jsonLine') };

/** A larger envelope with a `message` is not read a second time to see whether it is a log line. */
const MAX_LOG_LINE_BYTES = 1024 ** 2;

/** How far to read among values that are no spans before giving up, so that a huge file of them is refused quickly. */
const MAX_STRAY_VALUES = 200_000;
/** Each span found allows this many more, since spans may be wrapped in other values. */
const MAX_VALUES_PER_SPAN = 16;

/** In a bulk file of Elasticsearch, such a line comes before each document. */
function isBulkAction(object: JsonObject): boolean {
  return Object.keys(object).length === 1 && isObject(object.index ?? object.create);
}

function notTraces({ otherContent, advice }: SpanSink): FormatError {
  const signals = [...otherContent].filter((content) => content !== NOT_A_SPAN).join(' and ');
  if (advice) return new FormatError('not-traces', `holds ${signals}, which cannot be read; ${advice}`);
  return new FormatError(
    'not-traces',
    signals ? `holds ${signals}, not traces` : 'is JSON, but not in a known trace format',
  );
}

/** Walks JSON documents of any known shape down to their spans. */
class DocumentReader implements JsonReading {
  readonly fields: HeadFields;
  readonly skimmer: Skimmer | null;
  private readonly instances = new Map<unknown, unknown>();
  private readonly converters = new Map<Converter, ReturnType<Converter>>();
  private values = 0;
  depth = 0;
  likelyDocuments?: Groups;

  constructor(
    readonly json: JsonScanner,
    readonly sink: SpanSink,
  ) {
    this.fields = new HeadFields(json);
    this.skimmer = Skimmer.over(json, sink);
  }

  /** Reads as many whole documents as the skimmer can, and stops at the start of the next. */
  skimDocuments(): void {
    const { likelyDocuments, skimmer } = this;
    while (likelyDocuments && skimmer?.skimGroups(likelyDocuments));
  }

  async readValue(): Promise<void> {
    const { json, sink } = this;
    if (this.depth++ > MAX_NESTING) throw json.tooDeep();
    if (++this.values > MAX_STRAY_VALUES + sink.recordCount * MAX_VALUES_PER_SPAN) throw notTraces(sink);
    const first = await json.whole(() => json.peek());
    if (first === OPEN_LIST) await eachElement(json, () => this.readValue());
    else if (first !== OPEN_OBJECT) await skipWhole(json);
    else if (await json.whole(() => this.looksLikeEnvelope())) await this.readEnvelopeOrSpan();
    else await json.whole(() => this.readSpan());
    this.depth--;
  }

  addSpan(object: JsonObject, { bytes, from, to, flags }: Place, originIn?: (format: JsonFormat) => Origin): boolean {
    const { json, sink } = this;
    const foreign = FOREIGN_FORMATS.find(({ test }) => test(object));
    if (foreign) {
      sink.otherContent.add(foreign.name);
      sink.advice ||= foreign.advice;
      return true;
    }
    const converted = CONVERTED_FORMATS.find(({ test }) => test(object));
    if (converted) return this.addConverted(object, converted);
    const found = SPAN_FORMATS.find(({ test }) => test(object));
    if (!found) return false;
    const format = readerOf(found);
    if (format instanceof Promise) throw json.retryAfter(format);
    sink.formats.set(format, found);
    const record = format.toRecord(object);
    const origin = originIn && !record.resource ? originIn(format) : sink.sharedOrigin(format, record.resource);
    sink.addRecord(record, origin, bytes, from, to, flags | (format.flagsOf?.(object) ?? 0));
    return true;
  }

  shared<T>(Class: new (reading: JsonReading) => T): T {
    if (!this.instances.has(Class)) this.instances.set(Class, new Class(this));
    return this.instances.get(Class) as T;
  }

  private addConverted(object: JsonObject, format: ConvertedFormat): true {
    const converter = readerOf(format);
    if (converter instanceof Promise) throw this.json.retryAfter(converter);
    const convert = this.converters.get(converter) ?? converter();
    this.converters.set(converter, convert);
    for (const record of convert(object)) this.sink.addConverted(record, format.name, format.flags);
    return true;
  }

  private looksLikeEnvelope(): boolean {
    const { json } = this;
    const start = json.pos;
    let more = json.openObject();
    for (; more; more = json.nextMember()) {
      const key = json.key(ENVELOPE_SIGNS);
      const first = json.peek();
      if (key !== '' && (first === OPEN_LIST || first === OPEN_OBJECT)) break;
      if (first === 0x6e && NULLABLE_SIGNS.includes(key)) break;
      json.skipValue();
    }
    json.pos = start;
    return more;
  }

  /** `goBack` forgets what was found inside the object. Spans there stay, unless the line has a trace of its own. */
  private addLogLine(
    object: JsonObject,
    { bytes, from, to }: Place,
    inner?: { hasSpans: boolean; goBack(): void },
  ): boolean {
    const { logs } = this.sink;
    if (!logs || !LOG_LINES.test(object)) return false;
    const lines = readerOf(LOG_LINES);
    if (lines instanceof Promise) throw this.json.retryAfter(lines);
    const fields = lines.logFieldsOf(object);
    if (!fields || (inner?.hasSpans && !(fields.hasLevel && fields.hasOwnId))) return false;
    inner?.goBack();
    lines.addJsonLine(logs, fields, decodeUtf8(bytes, from, to));
    return true;
  }

  private readSpan(): void {
    const { json, sink } = this;
    const start = json.pos;
    const object = asObject(json.value());
    const place = placeSince(json, start);
    if (this.addLogLine(object, place) || this.addSpan(object, place)) return;
    if (isObject(object.error)) sink.serverErrors.push(toServerError(object.error));
    else if (Object.keys(object).length > 0 && !isBulkAction(object)) sink.otherContent.add(NOT_A_SPAN);
  }

  /** A hand-rolled span may have a field such as `result` or `errors`, and show what it is only after that. */
  private async readEnvelopeOrSpan(): Promise<void> {
    const { json, sink } = this;
    const [start, spans, errors, hadStrays] = [
      json.offset,
      sink.records.count,
      sink.serverErrors.length,
      sink.otherContent.has(NOT_A_SPAN),
    ];
    const goBack = sink.checkpoint();
    const { hasSpanId, hasLogKey } = await this.readEnvelope();
    const [hasSpans, length] = [sink.records.count > spans, json.offset - start];
    const mayBeSpan = hasSpanId && !hasSpans && length <= MAX_RECORD_BYTES;
    if (!mayBeSpan && !(hasLogKey && sink.logs && length <= MAX_LOG_LINE_BYTES)) return;
    const bytes = json.copySince(start);
    const place = { bytes, from: 0, to: bytes.length, flags: Flag.Encoded };
    const object = parseObject(bytes);
    const add = (): boolean =>
      this.addLogLine(object, place, { hasSpans, goBack }) || (mayBeSpan && this.addSpan(object, place));
    if (!(await json.whole(add))) return;
    sink.serverErrors.length = errors;
    if (!hadStrays) sink.otherContent.delete(NOT_A_SPAN);
  }

  /** Tells whether the object has a span ID of its own, or a key of a log line. */
  private async readEnvelope(): Promise<{ hasSpanId: boolean; hasLogKey: boolean }> {
    const readers = new Map<EnvelopeFormat, ReturnType<EnvelopeReader>>();
    const { records, otherContent } = this.sink;
    const [spansBefore, hadStrays] = [records.count, otherContent.has(NOT_A_SPAN)];
    let [hasSpanId, hasLogKey] = [false, false];
    await eachMember(this.json, ENVELOPE_KEYS, async (key) => {
      hasSpanId ||= ID_KEYS.includes(key);
      hasLogKey ||= LOG_LINE_KEYS.includes(key);
      const format = ENVELOPE_BY_KEY.get(key);
      if (!format) return skipWhole(this.json);
      if (!readers.has(format)) readers.set(format, (await readerOf(format))(this));
      return readers.get(format)!.read(key);
    });
    for (const reader of readers.values()) reader.end?.();
    const hasMetadata = records.count > spansBefore && [...readers.keys()].some((format) => format.hasMetadata);
    if (hasMetadata && !hadStrays) otherContent.delete(NOT_A_SPAN);
    return { hasSpanId, hasLogKey };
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

/** A damaged document that is larger than this is not read a second time to find its intact lines. */
const MAX_BYTES_READ_AGAIN = 64 * 1024 ** 2;

const opensDocument = (byte: number): boolean => byte === OPEN_LIST || byte === OPEN_OBJECT;

async function excerptOf(json: JsonScanner): Promise<string> {
  await json.require(EXCERPT_BYTES);
  return decodeUtf8(json.bytes, json.pos, Math.min(json.end, json.pos + EXCERPT_BYTES)).split(/[\r\n]/)[0];
}

/** Why the input is not JSON, if its start shows that. Throws for an input that cannot hold spans at all. */
async function faultAtStart(json: JsonScanner): Promise<FormatError | undefined> {
  const first = await startOfDocument(json);
  if (opensDocument(first)) return undefined;
  if (first === END) throw new FormatError('empty', 'is empty');
  const excerpt = await excerptOf(json);
  // Syslog's lines and Markdown may start with a bracket too.
  if (/^<(?!\d+>|details|!--(?! ?\[if))/.test(excerpt)) {
    throw new FormatError('html', 'is an HTML page, not trace data; it may be a sign-in or error page');
  }
  return new FormatError('not-traces', `is plain text, not trace data: it starts with ${JSON.stringify(excerpt)}`);
}

/** If the last document is torn, those before it stand, with a notice. */
async function readDocuments(json: JsonScanner, sink: SpanSink): Promise<void> {
  const reader = new DocumentReader(json, sink);
  while (!sink.isTorn && (await startOfDocument(json)) !== END) {
    reader.skimDocuments();
    await sink.readDocument(() => reader.readValue());
  }
}

/** Where a file stops being plain JSON, and why. */
interface Stop {
  offset: number;
  fault?: FormatError;
}

/** As `readDocuments`, up to the first that is damaged, is no JSON, or is a line of Docker's log. */
async function readSoundDocuments(json: JsonScanner, sink: SpanSink): Promise<Stop | undefined> {
  const reader = new DocumentReader(json, sink);
  let stop: Stop | undefined;
  for (let first = await startOfDocument(json); first !== END && !sink.isTorn && !stop;) {
    reader.skimDocuments();
    const [offset, goBack] = [json.offset, sink.checkpoint()];
    if (!opensDocument(first) || (await excerptOf(json)).startsWith('{"log":')) return { offset };
    await sink.readDocument(async () => {
      try {
        await reader.readValue();
        first = await startOfDocument(json);
        // A bracket too many has ended the document early.
        if (',:]}'.includes(String.fromCharCode(first))) throw json.unexpected(json.pos, 'the end of the document');
      } catch (error) {
        const { fault } = json;
        if (error !== fault || !fault || json.offset - offset > MAX_BYTES_READ_AGAIN) throw error;
        // A truncated line may have swallowed the file's last line as its missing value.
        if (fault.reason === 'cut-short' && !/\n[[{]/.test(decodeUtf8(json.copySince(offset)))) throw error;
        goBack();
        stop = { offset, fault };
      }
    });
  }
  return stop;
}

/** Reads the rest of a file line by line, which is slower. */
async function readMixedText(json: JsonScanner, { offset, fault }: Stop, { sink, limits }: FileReading): Promise<void> {
  const { MixedText } = await import('../text/mixedText');
  const { line, chunks } = json.handOver(offset);
  const text = new MixedText(sink, limits.bytes, { line, offset });
  await readDocuments(new JsonScanner(text.documentsIn(chunks), limits.bytes), sink);
  const isNamed = sink.serverErrors.length > 0 || [...sink.otherContent].some((content) => content !== NOT_A_SPAN);
  const cause = fault && fault.reason !== 'not-traces' ? fault : (text.fault() ?? (isNamed ? undefined : fault));
  if (sink.records.count === 0 && !isNamed && !text.fault()) sink.logs?.checkForIds();
  if (sink.recordCount === 0 && cause && !sink.advice) throw cause;
  sink.notices.push(...text.notices());
}

/** Reads one JSON document after another. In a file, there may be other text between them. */
export const readJson: FileReader = async (chunks, reading) => {
  const { sink, limits, isFile } = reading;
  const json = new JsonScanner(chunks, limits.bytes);
  const fault = await faultAtStart(json);
  if (isFile) {
    const stop = fault ? { offset: json.offset, fault } : await readSoundDocuments(json, sink);
    if (stop) await readMixedText(json, stop, reading);
  } else if (fault) throw fault;
  else await readDocuments(json, sink);

  const other = [...sink.otherContent].join(' and ');
  if (other && sink.records.count === 0 && (sink.advice || !sink.logs?.records.count)) throw notTraces(sink);
  if (!sink.recognized && sink.recordCount === 0 && sink.serverErrors.length === 0) throw notTraces(sink);
  // A log has objects of all kinds.
  if (other && !(other === NOT_A_SPAN && sink.records.count === 0))
    sink.notices.push(`also holds ${other}, which is left out`);
  if (json.firstBadText) {
    sink.notices.push(`is not all UTF-8 (first at ${json.firstBadText}), so some characters show as \ufffd`);
  }
};
