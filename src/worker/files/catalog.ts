import { toFailure } from '../protocol';
import { deleteFiles, readBlob, readRecords, writeFile, type FileRecord, type StoredFiles } from './database';
import { hasHash, hashesAtHand } from './lookup';
import type { TraceIndex } from './traceIndex';

/** A file that only this tab has. */
export interface UnstoredFile {
  record: FileRecord;
  blob: Blob;
  index: TraceIndex;
  /** The one attempt to store it. It gives the cause if that failed. */
  storing?: Promise<string | undefined>;
  refused?: boolean;
}

const unstored = new Map<string, UnstoredFile>();

export const unstoredFile = (id: string): Readonly<UnstoredFile> | undefined => unstored.get(id);

/** Spares a run of look-ups, such as a download of a whole list, a trip to storage for each trace. */
let lastRead: { records: FileRecord[]; until: number } | undefined;
const FRESH_MS = 1000;

export function addFile(file: UnstoredFile): void {
  unstored.set(file.record.id, file);
  hashesAtHand.set(file.record.id, file.record);
  lastRead = undefined;
}

/** The stored files and this tab's own, oldest first. */
export async function readCatalog(): Promise<StoredFiles> {
  // Taken first, since a file may move from here into storage meanwhile.
  const own = Array.from(unstored.values(), ({ record }) => record);
  const stored = await readRecords();
  const byId = new Map([...stored.records, ...own].map((record) => [record.id, record]));
  return { ...stored, records: [...byId.values()].sort((a, b) => a.openedAt - b.openedAt) };
}

/** The files with spans or log records under this `traceHash`, oldest first. */
export async function filesWithHash(hash: number): Promise<FileRecord[]> {
  const among = (records: FileRecord[]): FileRecord[] => records.filter((record) => hasHash(record, hash));
  const recent = lastRead && Date.now() < lastRead.until ? among(lastRead.records) : [];
  if (recent.length > 0) return recent;
  const reading = (lastRead = { records: [] as FileRecord[], until: Date.now() + FRESH_MS });
  reading.records = (await readCatalog()).records;
  hashesAtHand.clear();
  const own = Array.from(unstored.values(), ({ record }) => record);
  for (const record of [...reading.records, ...own]) hashesAtHand.set(record.id, record);
  return among(reading.records);
}

export async function blobOf({ id }: FileRecord): Promise<Blob> {
  const blob = unstored.get(id)?.blob ?? (await readBlob(id));
  if (!blob) throw new Error("It is no longer in this browser's storage.");
  return blob;
}

const REFUSALS: Record<string, string> = {
  QuotaExceededError: "this browser's storage is full",
  VersionError: "this browser's storage belongs to a newer version of Spoor",
  NotReadableError: 'the original changed before it could be copied',
};

/** A browser may store a file as a mere reference to the original, which breaks when that is changed or deleted. */
async function copyOf(blob: Blob): Promise<Blob> {
  try {
    return await new Response(blob.stream()).blob();
  } catch {
    // If the original can still be read, there was no room for a copy, and a reference is better than nothing.
    await blob.slice(0, 1).arrayBuffer();
    return blob;
  }
}

async function store(file: UnstoredFile): Promise<string | undefined> {
  try {
    file.blob = await copyOf(file.blob);
    await writeFile(file.record, file.blob, file.index);
    unstored.delete(file.record.id);
  } catch (error) {
    file.refused = true;
    return REFUSALS[(error as Error).name] ?? "this browser's storage is blocked or out of order";
  }
}

/** Tries to store those of the files that are not stored, and gives the names of the refused ones by cause. */
export async function storeFiles(ids: string[]): Promise<Map<string, string[]>> {
  const refused = new Map<string, string[]>();
  for (const id of ids) {
    const file = unstored.get(id);
    if (!file) continue;
    // The user may have made room since.
    if (file.refused) [file.refused, file.storing] = [false, undefined];
    const cause = await (file.storing ??= store(file));
    if (cause) refused.set(cause, [...(refused.get(cause) ?? []), file.record.name]);
  }
  return refused;
}

export async function dropFiles(ids: string[]): Promise<void> {
  await Promise.all(ids.map((id) => unstored.get(id)?.storing));
  const stored = ids.filter((id) => !unstored.has(id));
  for (const id of ids) unstored.delete(id);
  try {
    if (stored.length > 0) await deleteFiles(stored);
  } catch (error) {
    throw new Error(`The stored files could not be removed. ${toFailure(error).message}`, { cause: error });
  } finally {
    lastRead = undefined;
  }
}
