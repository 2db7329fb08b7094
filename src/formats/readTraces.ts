import { splitByTrace, type TracePart } from '../trace/joinParts';
import type { LogInput } from '../trace/logs/logRows';
import { peek, utf16ToUtf8, type Head } from './bytes/sniff';
import { withoutWrongGuesses } from './checkGuess';
import { FormatError } from './errors';
import { readerOf, type FileReader } from './format';
import { formatsOf, GZIP, OTLP_PROTOBUF } from './formats';
import { readJson } from './json/documents';
import { LIMITS, tooMany, tooManyBytes, type Limits } from './limits';
import { LogSink } from './logs/logSink';
import { SpanSink, type ServerError } from './spanSink';

/** A chunk is done with before the next is asked for, so its source may use the memory again. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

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
  /** A log file has only these. */
  logs: LogInput;
}

type OtlpEncoding = 'json' | 'protobuf';

async function* asAsync(chunks: Chunks): AsyncGenerator<Uint8Array> {
  yield* chunks;
}

type ChooseReader = (head: Head) => FileReader | Promise<FileReader>;

async function readerByContent(head: Head): Promise<FileReader> {
  const binary = formatsOf('binary').find(({ test }) => test(head));
  if (binary) return readerOf(binary);
  const { bytes, encoding, isBinary } = head;
  const start = new TextDecoder(encoding).decode(bytes);
  const text = formatsOf('text').find(({ test }) => test(start));
  // JSON with a stray control character is better served by a message with its position.
  if (!text && isBinary && !/^\s*(\[\s*)*\{\s*"/.test(start)) {
    throw new FormatError('not-traces', 'is binary data in no known trace format');
  }
  const read = text ? await readerOf(text) : readJson;
  return encoding === 'utf-8' ? read : (chunks, reading) => read(utf16ToUtf8(chunks, encoding), reading);
}

async function readInput(
  input: Chunks,
  sink: SpanSink,
  limits: Limits,
  choose: ChooseReader,
  isFile = false,
): Promise<TraceInput> {
  async function readAt(depth: number, source: AsyncGenerator<Uint8Array>): Promise<void> {
    const { head, chunks } = await peek(source);
    const read = await choose(head);
    await read(chunks, { sink, limits, isFile, depth, readInner: (inner) => readAt(depth + 1, inner) });
  }
  const source = asAsync(input);
  try {
    await readAt(0, source);
  } finally {
    await source.return(undefined);
  }
  const { rows, notices, serverErrors } = sink;
  const { traces = Infinity } = limits;
  const parts = splitByTrace(rows, traces);
  if (parts.length > traces) throw new FormatError('too-large', tooMany('traces', traces));
  return { parts, notices, serverErrors };
}

/** Reads traces in any known format. A reply that holds none, such as an empty search, is no error. */
export function readTraces(chunks: Chunks, limits: Limits = LIMITS): Promise<TraceInput> {
  return readInput(chunks, new SpanSink(limits.spans), limits, readerByContent);
}

async function readRequest(
  chunks: Chunks,
  encoding: OtlpEncoding,
  sink: SpanSink,
  limits: Limits,
): Promise<TraceInput> {
  sink.recognized = true;
  const input = await readInput(chunks, sink, limits, (head) =>
    GZIP.test(head) ? readerOf(GZIP) : encoding === 'json' ? readJson : readerOf(OTLP_PROTOBUF),
  );
  if (sink.isTorn) throw new FormatError('cut-short', 'ends early: it was cut short');
  return input;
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
export async function readTraceFile(name: string, chunks: Chunks, limits: Limits = LIMITS): Promise<TraceFile> {
  try {
    const logs = new LogSink(limits.spans);
    const sink = new SpanSink(limits.spans, logs);
    const input = await readInput(chunks, sink, limits, readerByContent, true);
    const said = input.serverErrors.map(({ message }) => `holds a server's error: ${message}`);
    if (input.parts.length === 0) logs.checkForIds();
    if (sink.recordCount === 0) throw new FormatError('not-traces', said[0] ?? 'holds no spans');
    const parts = withoutWrongGuesses(input.parts, sink);
    const notices = [...new Set([...input.notices, ...said])].map((notice) => `${name}: ${notice}`);
    return { ...input, parts, notices, formats: sink.formatNames(), logs: logs.input() };
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(error.reason, `${name}: ${error.message}`) : error;
  }
}

/** For a caller that knows a file's size: refuses it as `readTraceFile` would, without reading up to the limit first. */
export function checkFileSize(name: string, size: number, limits: Limits = LIMITS): void {
  if (size > limits.bytes) throw new FormatError('too-large', `${name}: ${tooManyBytes(limits.bytes)}`);
}
