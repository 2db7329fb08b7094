import type { SpanRecord } from '../trace/span';
import type { Head } from './bytes/sniff';
import type { JsonFormat, JsonReading } from './json/reading';
import type { JsonObject } from './json/values';
import type { Limits } from './limits';
import type { SpanSink } from './spanSink';

/** Each chunk is consumed before the next is asked for, so its source may reuse the memory. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export type Pace = (done: number, total: number) => Promise<void> | void;

/** What the reader of a whole input works with. */
export interface FileReading {
  sink: SpanSink;
  limits: Limits;
  /** A file may have damage, or other text around its spans. A request or a reply may not. */
  isFile: boolean;
  /**
   * For a container: applies the limits on size and growth, which all its files share, to the bytes that it unpacks.
   */
  limited(chunks: Chunks): AsyncGenerator<Uint8Array>;
  /** For a container: reads the one input that it holds, in whatever format that is. */
  readInner(chunks: AsyncGenerator<Uint8Array>): Promise<void>;
  /** For an archive: reads one of its files as if it had come alone, and gives its notices. If it fails, nothing of it stays. */
  readMember(chunks: AsyncGenerator<Uint8Array>): Promise<string[]>;
  /** For a reader that has all its input before the work starts. Reports progress, and throws once that is canceled. */
  pace?: Pace;
}

/** A chunk is valid only until the next is asked for. A `ByteWindow` keeps the bytes, for spans to point at. */
export type FileReader = (chunks: AsyncGenerator<Uint8Array>, reading: FileReading) => Promise<void>;

/** Is called for each JSON object that has one of its format's keys. */
export type EnvelopeReader = (reading: JsonReading) => {
  /** Reads the value of a member, at which the scanner stands. */
  read(key: string): Promise<unknown>;
  /** After the object's last member. */
  end?(): void;
};

interface Entry<Kind, Test, Reader> {
  kind: Kind;
  name: string;
  test: Test;
  /** Is called only once an input has passed the test, so a rare format can `import()` its code here. */
  reader: () => Reader | Promise<Reader>;
}

/** A binary format or a container, recognized by its first bytes. */
export type BinaryFormat = Entry<'binary', (head: Head) => boolean, FileReader>;

/** Text other than JSON, recognized by how it starts. Its reader gets UTF-8, whatever the input's encoding. */
export type TextFormat = Entry<'text', (start: string) => boolean, FileReader>;

export interface EnvelopeKeys {
  /** An object is of this format if it has a list or an object under one of these keys. */
  keys: string[];
  /** The `keys` for which null counts too, since Go writes an empty list as null. */
  nullable?: string[];
  /** Further members to pass to the reader. They do not identify the format. */
  otherKeys?: string[];
}

/** An envelope is a JSON object that holds spans. It may be huge, so it is recognized by single keys and streamed. */
export interface EnvelopeFormat extends Entry<'envelope', EnvelopeKeys, EnvelopeReader> {
  /** Other JSON in it describes the trace, and is left out without a notice. */
  hasMetadata?: boolean;
}

/** A JSON object that is one span, wherever it stands: alone, in a list or in an envelope. */
export interface SpanFormat extends Entry<'span', (span: JsonObject) => boolean, JsonFormat> {
  /** For spans that may also have an envelope's key, such as `data`. An envelope with this key and no spans is tested. */
  idKey?: string;
  /** Whether a span is of this format beyond doubt, so that a file of them opens even without names or times. */
  isCertain?: true | ((span: JsonObject) => boolean);
}

/** Is called once for each input, and gives the function that finds the spans in an object. */
export type Converter = () => (object: JsonObject) => SpanRecord[];

/** A JSON object that is read whole, and whose spans cannot each be read again from bytes of their own. */
export interface ConvertedFormat extends Entry<'converted', (object: JsonObject) => boolean, Converter> {
  /** See `SpanFormat.idKey`. */
  idKey?: string;
  /** The table flags of its spans. */
  flags?: number;
}

/** A JSON format that Spoor recognizes but cannot read, so that the error can name it. */
export interface ForeignFormat {
  /** Completes "holds …". */
  name: string;
  test: (object: JsonObject) => boolean;
  /** How to get something that opens. */
  advice: string;
}

export type Format = BinaryFormat | TextFormat | EnvelopeFormat | SpanFormat | ConvertedFormat;

const loaded = new Map<unknown, unknown>();

/** Gives a format's reader, or a promise while its code is loading. A load that failed is tried again the next time. */
export function readerOf<Reader>({
  name,
  reader,
}: Pick<Entry<unknown, unknown, Reader>, 'name' | 'reader'>): Reader | Promise<Reader> {
  const result = (loaded.get(reader) as Reader | undefined) ?? reader();
  if (!(result instanceof Promise)) return result;
  return result.then(
    (arrived) => (loaded.set(reader, arrived), arrived),
    (cause: unknown) => Promise.reject(new Error(`The code that reads ${name} could not be loaded.`, { cause })),
  );
}
