import type { ResultSummary } from '../../jaeger/summaries';
import { toFailure } from '../protocol';
import { deleteFiles, readBlob, readRecords, writeFile, type FileRecord, type StoredFiles } from './database';
import { unstoredHashes } from './lookup';

/** A file that only this tab has. */
interface UnstoredFile {
  record: FileRecord;
  blob: Blob;
  index: ResultSummary[];
  /** The one attempt to store it. It gives the cause if that failed. */
  storing?: Promise<string | undefined>;
  refused?: boolean;
}

const unstored = new Map<string, UnstoredFile>();

export const unstoredFile = (id: string): Readonly<UnstoredFile> | undefined => unstored.get(id);

export function addFile(file: UnstoredFile): void {
  unstored.set(file.record.id, file);
  unstoredHashes.set(file.record.id, file.record.traceHashes);
}

function forgetUnstored(id: string): void {
  unstored.delete(id);
  unstoredHashes.delete(id);
}

/** The stored files and this tab's own, oldest first. */
export async function readCatalog(): Promise<StoredFiles> {
  // Taken first, since a file may move from here into storage meanwhile.
  const own = Array.from(unstored.values(), ({ record }) => record);
  const stored = await readRecords();
  const byId = new Map([...stored.records, ...own].map((record) => [record.id, record]));
  return { ...stored, records: [...byId.values()].sort((a, b) => a.openedAt - b.openedAt) };
}

export async function blobOf({ id }: FileRecord): Promise<Blob> {
  const blob = unstored.get(id)?.blob ?? (await readBlob(id));
  if (!blob) throw new Error("It is no longer in this browser's storage.");
  return blob;
}

const REFUSALS: Record<string, string> = {
  QuotaExceededError: "this browser's storage is full",
  VersionError: "this browser's storage belongs to a newer version of Spoor",
};

async function store(file: UnstoredFile): Promise<string | undefined> {
  try {
    await writeFile(file.record, file.blob, file.index);
    forgetUnstored(file.record.id);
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
  ids.forEach(forgetUnstored);
  if (stored.length === 0) return;
  await deleteFiles(stored).catch((error: unknown) => {
    throw new Error(`The browser did not let go of the stored files: ${toFailure(error).message}`);
  });
}
