import { splitByTrace, type TracePart } from '../trace/joinParts';
import { FormatError } from './errors';
import { readJsonDocuments } from './json/documents';
import { JsonScanner } from './json/scanner';
import { LIMITS, tooManyBytes, type Limits } from './limits';
import { encodingOf, isGzip, peek, utf16ToUtf8, type Encoding } from './bytes/sniff';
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

async function* asAsync(chunks: Chunks): AsyncGenerator<Uint8Array> {
  yield* chunks;
}

interface Reading {
  sink: SpanSink;
  limits: Limits;
  /** Given where the sender stated it. */
  encoding?: Encoding;
}

async function readEncoded(chunks: AsyncGenerator<Uint8Array>, encoding: Encoding, reading: Reading): Promise<void> {
  const { sink, limits } = reading;
  if (encoding === 'protobuf' || encoding === 'protobuf-frames') {
    const { readProtobuf } = await import('./otlp/protobuf/readProtobuf');
    return readProtobuf(chunks, sink, { mostBytes: limits.bytes, framed: encoding === 'protobuf-frames' });
  }
  const utf8 = encoding === 'utf-8' ? chunks : utf16ToUtf8(chunks, encoding);
  return readJsonDocuments(new JsonScanner(utf8, limits.bytes), sink);
}

async function readGzip(chunks: AsyncGenerator<Uint8Array>, reading: Reading, layer: number): Promise<void> {
  const { Gunzip } = await import('./bytes/gzip');
  const gunzip = new Gunzip();
  const inflated = gunzip.inflate(chunks);
  const { sink } = reading;
  try {
    await readBytes(inflated, reading, layer + 1);
  } catch (error) {
    // Damage shows first as nonsense, and only at the end as a wrong checksum, which is the better message.
    if (error instanceof FormatError && error.reason === 'malformed') while (!(await inflated.next()).done);
    if (!(error instanceof FormatError && gunzip.cutShort)) throw error;
    throw new FormatError('cut-short', 'is a gzip file that ends early: it was cut short');
  }
  if (gunzip.cutShort && !sink.isTorn) sink.notices.push('is a gzip file that ends early, so spans may be missing');
  sink.isTorn ||= gunzip.cutShort;
  if (gunzip.hasTrailingBytes) sink.notices.push('has other bytes after its gzip data, which are left out');
}

/** A download can be compressed a second time on its way. */
const MOST_GZIP_LAYERS = 2;

async function readBytes(source: AsyncGenerator<Uint8Array>, reading: Reading, layer = 0): Promise<void> {
  const { head, chunks } = await peek(source);
  if (isGzip(head) && layer < MOST_GZIP_LAYERS) return readGzip(chunks, reading, layer);
  return readEncoded(chunks, reading.encoding ?? encodingOf(head), reading);
}

async function readInput(chunks: Chunks, reading: Reading): Promise<TraceInput> {
  const source = asAsync(chunks);
  try {
    await readBytes(source, reading);
  } finally {
    await source.return(undefined);
  }
  const { rows, notices, serverErrors } = reading.sink;
  return { parts: splitByTrace(rows), notices, serverErrors };
}

/** Reads traces in any known format. A reply that holds none, such as an empty search, is no error. */
export function readTraces(chunks: Chunks, limits: Limits = LIMITS): Promise<TraceInput> {
  return readInput(chunks, { sink: new SpanSink(limits.spans), limits });
}

/**
 * Reads the body of an OTLP/HTTP request, in the encoding that its content type states, compressed with gzip or not. An
 * empty request (no bytes of protobuf, or `{}`) is no error. A torn one is refused whole, since its sender can retry.
 */
export async function readOtlpRequest(
  chunks: Chunks,
  encoding: 'json' | 'protobuf',
  limits: Limits = LIMITS,
): Promise<TraceInput> {
  const sink = new SpanSink(limits.spans);
  sink.recognized = true;
  const input = await readInput(chunks, { sink, limits, encoding: encoding === 'json' ? 'utf-8' : encoding });
  if (sink.isTorn) throw new FormatError('cut-short', 'ends early: it was cut short');
  return input;
}

/** As `readTraces`, but it must hold a span, and errors and notices start with the file's name. */
export async function readTraceFile(name: string, chunks: Chunks, limits: Limits = LIMITS): Promise<TraceInput> {
  try {
    const input = await readTraces(chunks, limits);
    const said = input.serverErrors.map(({ message }) => `holds a server's error: ${message}`);
    if (input.parts.length === 0) throw new FormatError('not-traces', said[0] ?? 'holds no spans');
    return { ...input, notices: [...input.notices, ...said].map((notice) => `${name}: ${notice}`) };
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(error.reason, `${name}: ${error.message}`) : error;
  }
}

/** For a caller that knows a file's size: refuses it as `readTraceFile` would, without reading up to the limit first. */
export function checkFileSize(name: string, size: number, limits: Limits = LIMITS): void {
  if (size > limits.bytes) throw new FormatError('too-large', `${name}: ${tooManyBytes(limits.bytes)}`);
}
