import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import * as z from 'zod/mini';
import { DATABASE_NAME, FORMAT_VERSION, storedVersion } from './lookup';
import { INDEX_FORMAT, indexOf, traceIdsIn, type TraceIndex } from './traceIndex';

const uint32s = z.custom<Uint32Array>((value) => value instanceof Uint32Array);

const fileRecord = z.object({
  id: z.string(),
  name: z.string(),
  bytes: z.number(),
  /** Milliseconds since 1970. */
  openedAt: z.number(),
  spans: z.number(),
  notices: z.array(z.string()),
  /** What it was read as. Earlier releases did not store it. */
  formats: z.optional(z.array(z.string())),
  /** One `traceHash` for each trace. */
  traceHashes: uint32s,
  /** If it has log records: the `traceHash` of each trace that they name, and how many name it. */
  logs: z.optional(z.object({ traceHashes: uint32s, counts: uint32s, withoutTraceId: z.number() })),
});

/** The index's format 1, which is read but no longer written. */
const listOfSummaries = z.array(
  z.object({
    traceId: z.string(),
    rootService: z.string(),
    rootOperation: z.string(),
    start: z.number(),
    duration: z.number(),
    spans: z.number(),
    errors: z.number(),
    orphans: z.number(),
    services: z.array(z.object({ name: z.string(), spans: z.number(), errors: z.number() })),
    /** The self time of each service, longest first. */
    serviceTimes: z.optional(z.array(z.object({ name: z.string(), time: z.number() }))),
    tokens: z.optional(z.record(z.enum(['input', 'output', 'cacheRead', 'cacheWrite', 'reasoning']), z.number())),
  }),
);

const packedIndex = z.object({
  format: z.literal(INDEX_FORMAT),
  count: z.number(),
  traceIds: z.string(),
  texts: z.array(z.string()),
  numbers: z.custom<Float64Array>((value) => value instanceof Float64Array),
});

function validIndex(value: unknown): TraceIndex | undefined {
  try {
    if (Array.isArray(value)) return indexOf(listOfSummaries.parse(value));
    const index = packedIndex.parse(value);
    return traceIdsIn(index).includes('') ? undefined : index;
  } catch {
    return undefined;
  }
}

export type FileRecord = z.infer<typeof fileRecord>;

/**
 * A file never changes once stored, and is added or removed in one transaction, so tabs cannot get in each other's way.
 * Values are unknown until validated.
 */
interface Stores extends DBSchema {
  /** A `FileRecord` by its ID. */
  files: { key: string; value: unknown };
  /** The file as it came, by its ID. */
  blobs: { key: string; value: unknown };
  /** Under one ID, the summaries of that file's traces; under several, of the traces joined from those files. */
  indexes: { key: string[]; value: unknown };
}

const STORES = ['files', 'blobs', 'indexes'] as const;
const MAX_WAIT_MS = 10_000;

/** A connection lasts for one piece of work, so that no tab blocks a later release's upgrade. */
async function connected<T>(work: (database: IDBPDatabase<Stores>) => Promise<T>): Promise<T> {
  const opening = openDB<Stores>(DATABASE_NAME, FORMAT_VERSION, {
    upgrade: (database) => STORES.forEach((store) => database.createObjectStore(store)),
  });
  try {
    return await work(await inTime(opening));
  } finally {
    opening.then((database) => database.close()).catch(() => undefined);
  }
}

function inTime<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('The storage does not answer.')), MAX_WAIT_MS);
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export interface StoredFiles {
  records: FileRecord[];
  /** The keys of the records that are not valid. */
  damaged: string[];
  /** A later release has stored its files here. They are neither read nor touched. */
  isNewer: boolean;
}

/** Storage that is blocked holds nothing. */
export async function readRecords(): Promise<StoredFiles> {
  const stored: StoredFiles = { records: [], damaged: [], isNewer: false };
  try {
    const version = await inTime(storedVersion());
    if (version !== FORMAT_VERSION) return { ...stored, isNewer: version > FORMAT_VERSION };
    const [keys, values] = await connected((database) => {
      const { store } = database.transaction('files');
      return Promise.all([store.getAllKeys(), store.getAll()]);
    });
    for (const [index, key] of keys.entries()) {
      const record = fileRecord.safeParse(values[index]).data;
      if (record?.id === key) stored.records.push(record);
      else stored.damaged.push(key);
    }
  } catch {
    // Said when a file cannot be stored.
  }
  return stored;
}

export async function readBlob(id: string): Promise<Blob | undefined> {
  const blob = await connected((database) => database.get('blobs', id));
  return blob instanceof Blob ? blob : undefined;
}

/** Undefined for an index that is missing or not valid. */
export async function readIndexes(keys: string[][]): Promise<(TraceIndex | undefined)[]> {
  if (keys.length === 0) return [];
  const values = await connected((database) => {
    const { store } = database.transaction('indexes');
    return Promise.all(keys.map((key) => store.get(key)));
  });
  return values.map(validIndex);
}

export function writeFile(record: FileRecord, blob: Blob, index: TraceIndex): Promise<unknown> {
  return connected((database) => {
    const transaction = database.transaction(STORES, 'readwrite');
    return Promise.all([
      transaction.done,
      transaction.objectStore('blobs').put(blob, record.id),
      transaction.objectStore('indexes').put(index, [record.id]),
      transaction.objectStore('files').put(record, record.id),
    ]);
  });
}

/** Writes nothing unless all of the files are stored: another tab may just have removed one. */
export function writeIndex(ids: string[], index: TraceIndex): Promise<unknown> {
  return connected((database) => {
    const transaction = database.transaction(STORES, 'readwrite');
    const write = async (): Promise<void> => {
      const counts = await Promise.all(ids.map((id) => transaction.objectStore('files').count(id)));
      if (!counts.includes(0)) await transaction.objectStore('indexes').put(index, ids);
    };
    return Promise.all([transaction.done, write()]);
  });
}

export function deleteFiles(ids: string[]): Promise<unknown> {
  return connected((database) => {
    const transaction = database.transaction(STORES, 'readwrite');
    const remove = async (): Promise<unknown> => {
      const gone = new Set(ids);
      const indexes = transaction.objectStore('indexes');
      const stale = (await indexes.getAllKeys()).filter((key) => [key].flat().some((id) => gone.has(id)));
      return Promise.all([
        ...stale.map((key) => indexes.delete(key)),
        ...ids.map((id) => transaction.objectStore('files').delete(id)),
        ...ids.map((id) => transaction.objectStore('blobs').delete(id)),
      ]);
    };
    return Promise.all([transaction.done, remove()]);
  });
}
