import { splitByTrace, type TracePart } from '../trace/joinParts';
import { FormatError } from './errors';
import { readJsonDocuments } from './json/documents';
import { END, JsonScanner } from './json/scanner';
import { LIMITS, type Limits } from './limits';
import { SpanSink, type ServerError } from './spanSink';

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

async function refuseNonJson(json: JsonScanner): Promise<void> {
  const first = await json.whole(() => json.peek());
  if (first === END) throw new FormatError('empty', 'is empty');
  if (first === '<'.charCodeAt(0)) {
    throw new FormatError('html', 'is an HTML page, not trace data; it may be a sign-in or error page');
  }
}

/** Reads traces in any known format. A reply that holds none, such as an empty search, is no error. */
export async function readTraces(chunks: Chunks, limits: Limits = LIMITS): Promise<TraceInput> {
  const source = asAsync(chunks);
  const sink = new SpanSink(limits.spans);
  try {
    const json = new JsonScanner(source, limits.bytes);
    await refuseNonJson(json);
    await readJsonDocuments(json, sink);
  } finally {
    await source.return(undefined);
  }
  if (!sink.recognized && sink.serverErrors.length === 0) {
    throw new FormatError('not-traces', 'is JSON, but not in a known trace format');
  }
  return { parts: splitByTrace(sink.rows), notices: sink.notices, serverErrors: sink.serverErrors };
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

/** The chunks of a web stream. Not every browser can iterate over one itself. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that failed has already thrown its reason from `read`.
    reader.cancel().catch(() => undefined);
  }
}
