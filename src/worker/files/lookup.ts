// The only part of opened files in the worker's first chunk: every trace from the server waits for it.
import { traceKey } from '../../trace/ids';

export const DATABASE_NAME = 'spoor.files';
export const FORMAT_VERSION = 1;

/** Storage that does not answer must not hold up the server's traces for good. */
const TIMEOUT_MS = 3000;

const after = <T>(millis: number, value: T): Promise<T> => new Promise((done) => setTimeout(done, millis, value));

/** FNV-1a of the trace's key. It is stored, so it is part of the format. */
export function traceHash(traceId: string): number {
  const key = traceKey(traceId);
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** The stored format's version, or 0 if nothing was ever stored. Unlike opening the database, this creates nothing. */
export async function storedVersion(): Promise<number> {
  return (await indexedDB.databases()).find(({ name }) => name === DATABASE_NAME)?.version ?? 0;
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** What a file's record says of the traces in it. A stored one is not validated here. */
interface Hashes {
  traceHashes?: unknown;
  logs?: { traceHashes?: unknown };
}

const isAmong = (hashes: unknown, hash: number): boolean => hashes instanceof Uint32Array && hashes.includes(hash);

/** Whether a file may have spans or log records of a trace. */
export const hasHash = ({ traceHashes, logs }: Hashes, hash: number): boolean =>
  isAmong(traceHashes, hash) || isAmong(logs?.traceHashes, hash);

async function isStored(isWanted: (file: Hashes) => boolean): Promise<boolean> {
  if ((await storedVersion()) !== FORMAT_VERSION) return false;
  const opening = indexedDB.open(DATABASE_NAME);
  // An upgrade means that the database was deleted a moment ago, and it must not be created here.
  opening.onupgradeneeded = () => opening.transaction?.abort();
  const database = await resultOf(opening);
  try {
    const records: unknown[] = await resultOf(database.transaction('files').objectStore('files').getAll());
    return records.some((record) => isWanted(Object(record) as Hashes));
  } finally {
    database.close();
  }
}

/** By file ID, for the files that this tab has met. Those that could not be stored are known only here. */
export const hashesAtHand = new Map<string, Hashes>();

let allowed = true;
let patience: Promise<void> | undefined;
let settingArrived: () => void;
const setting = new Promise<void>((resolve) => (settingArrived = resolve));

/** The page asks for its first trace before it has read `disableFileUploadControl`, and says so here once it has. */
export function allowFiles(value: boolean): void {
  allowed = value;
  settingArrived();
}

export async function filesAllowed(): Promise<boolean> {
  await (patience ??= Promise.race([setting, after(TIMEOUT_MS, undefined)]));
  return allowed;
}

async function mayHaveFile(isWanted: (file: Hashes) => boolean): Promise<boolean> {
  if (!allowed) return false;
  if ([...hashesAtHand.values()].some(isWanted)) return true;
  return Promise.race([isStored(isWanted).catch(() => false), after(TIMEOUT_MS, false)]);
}

/** No false negatives while storage answers. A false positive takes a removed file or a hash collision. */
export function mayBeInFiles(traceId: string): Promise<boolean> {
  const hash = traceHash(traceId);
  return mayHaveFile((file) => hasHash(file, hash));
}

export const mayHaveLogFiles = (): Promise<boolean> => mayHaveFile(({ logs }) => logs !== undefined);
