import { splitByTrace, type TracePart } from '../trace/joinParts';
import type { LogInput } from '../trace/logs/logRecords';
import { isDamagedText, peek, utf16ToUtf8, type Head } from './bytes/sniff';
import { withoutWrongGuesses } from './checkGuess';
import { Growth } from './containers/growth';
import { FormatError } from './errors';
import { readerOf, type Chunks, type FileReader, type Pace } from './format';
import { formatsOf, GZIP, OTLP_PROTOBUF } from './formats';
import { readJson } from './json/documents';
import { LIMITS, MAX_CONTAINERS, tooMany, tooManyBytes, type Limits } from './limits';
import { LogSink } from './logs/logSink';
import { SpanSink, type ServerError } from './spanSink';

/** What one file, reply or request held. Give the parts to `buildTrace` or a `TraceSet`. */
export interface TraceInput {
  parts: TracePart[];
  /** What the user should know although the input opened. Each completes "file.json: …". */
  notices: string[];
  serverErrors: ServerError[];
}

export interface TraceFile extends TraceInput {
  /** The names of the formats that its spans and log records were read as. */
  formats: string[];
  /** Its log records. A log file has nothing else. */
  logs: LogInput;
}

type OtlpEncoding = 'json' | 'protobuf';

type ChooseReader = (head: Head) => FileReader | Promise<FileReader>;

async function readerByContent(head: Head): Promise<FileReader> {
  const binary = formatsOf('binary').find(({ test }) => test(head));
  if (binary) return readerOf(binary);
  const { bytes, encoding, isBinary } = head;
  const start = new TextDecoder(encoding).decode(bytes);
  const text = formatsOf('text').find(({ test }) => test(start));
  // JSON with a stray control character is better served by a message with its position.
  if (!text && isBinary && !/^\s*(\[\s*)*\{\s*"/.test(start) && !isDamagedText(start)) {
    throw new FormatError('not-traces', 'is binary data in no known trace format');
  }
  const read = text ? await readerOf(text) : readJson;
  return encoding === 'utf-8' ? read : (chunks, reading) => read(utf16ToUtf8(chunks, encoding), reading);
}

function partsOf({ records }: SpanSink, { traces = Infinity }: Limits): TracePart[] {
  const parts = splitByTrace(records, traces);
  if (parts.length > traces) throw new FormatError('too-large', tooMany('traces', traces));
  return parts;
}

/** A file must hold log records, or spans that make sense. */
function checkedParts(sink: SpanSink, limits: Limits): TracePart[] {
  const said = sink.serverErrors.map(({ message }) => `holds a server's error: ${message}`);
  if (sink.records.count === 0) sink.logs?.checkForIds();
  if (sink.recordCount === 0) throw new FormatError('not-traces', said[0] ?? 'holds no spans');
  const parts = withoutWrongGuesses(partsOf(sink, limits), sink);
  for (const notice of said) sink.notices.push(notice);
  return parts;
}

interface InputOptions {
  limits: Limits;
  choose: ChooseReader;
  isFile?: boolean;
  pace?: Pace;
}

async function readInput(input: Chunks, into: SpanSink, options: InputOptions): Promise<void> {
  const { limits, choose, isFile = false, pace } = options;
  const growth = new Growth(limits.bytes);
  async function readAt(depth: number, source: AsyncGenerator<Uint8Array>, sink: SpanSink): Promise<void> {
    if (depth > MAX_CONTAINERS) {
      throw new FormatError('not-traces', `is packed or compressed over ${MAX_CONTAINERS} times; unpack it first`);
    }
    const { head, chunks } = await peek(source);
    const read = await choose(head);
    await read(chunks, {
      ...{ sink, limits, isFile, pace },
      limited: (content) => growth.limited(depth + 1, content),
      readInner: (inner) => readAt(depth + 1, inner, sink),
      async readMember(inner) {
        const [own, goBack] = [new SpanSink(limits.spans, sink.logs), sink.checkpoint()];
        try {
          await readAt(depth + 1, inner, own);
          sink.addMember(own, checkedParts(own, limits));
        } catch (error) {
          goBack();
          throw error;
        }
        return own.notices;
      },
    });
  }
  const source = growth.limited(0, input);
  try {
    await readAt(0, source, into);
  } finally {
    await source.return(undefined);
  }
}

const inputOf = (sink: SpanSink, limits: Limits): TraceInput => ({
  parts: partsOf(sink, limits),
  notices: sink.notices,
  serverErrors: sink.serverErrors,
});

/** Reads traces in any known format. A reply that holds none, such as an empty search, is no error. */
export async function readTraces(chunks: Chunks, limits: Limits = LIMITS): Promise<TraceInput> {
  const sink = new SpanSink(limits.spans);
  await readInput(chunks, sink, { limits, choose: readerByContent });
  return inputOf(sink, limits);
}

async function readRequest(
  chunks: Chunks,
  encoding: OtlpEncoding,
  sink: SpanSink,
  limits: Limits,
): Promise<TraceInput> {
  sink.recognized = true;
  const choose: ChooseReader = (head) =>
    GZIP.test(head) ? readerOf(GZIP) : encoding === 'json' ? readJson : readerOf(OTLP_PROTOBUF);
  await readInput(chunks, sink, { limits, choose });
  if (sink.isTorn) throw new FormatError('cut-short', 'ends early: it was cut short');
  return inputOf(sink, limits);
}

/**
 * Reads the body of an OTLP/HTTP request, in the encoding that its content type states, compressed with gzip or not. An
 * empty request (no bytes of protobuf, or `{}`) is no error. A torn one is refused whole, since its sender can retry.
 */
export function readOtlpRequest(chunks: Chunks, encoding: OtlpEncoding, limits = LIMITS): Promise<TraceInput> {
  return readRequest(chunks, encoding, new SpanSink(limits.spans), limits);
}

/** As `readOtlpRequest`, for log records. */
export async function readOtlpLogs(chunks: Chunks, encoding: OtlpEncoding, limits = LIMITS): Promise<LogInput> {
  const logs = new LogSink(limits.spans);
  const sink = new SpanSink(limits.spans, logs);
  sink.isLogsOnly = true;
  const { parts } = await readRequest(chunks, encoding, sink, limits);
  if (parts.length > 0) throw new FormatError('malformed', 'holds spans, not log records');
  return logs.input();
}

/** As `readTraces`, but it must hold log records or spans that make sense, and errors and notices start with the file's name. */
export async function readTraceFile(
  name: string,
  chunks: Chunks,
  limits: Limits = LIMITS,
  pace?: Pace,
): Promise<TraceFile> {
  try {
    const logs = new LogSink(limits.spans);
    const sink = new SpanSink(limits.spans, logs);
    await readInput(chunks, sink, { limits, choose: readerByContent, isFile: true, pace });
    const parts = checkedParts(sink, limits);
    const notices = [...new Set(sink.notices)].map((notice) => `${name}: ${notice}`);
    return { parts, notices, serverErrors: sink.serverErrors, formats: sink.formatNames(), logs: logs.input() };
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(error.reason, `${name}: ${error.message}`) : error;
  }
}

/** For a caller that knows a file's size: refuses it as `readTraceFile` would, without reading up to the limit first. */
export function checkFileSize(name: string, size: number, limits: Limits = LIMITS): void {
  if (size > limits.bytes) throw new FormatError('too-large', `${name}: ${tooManyBytes(limits.bytes)}`);
}
