import { isSkippedInFolder } from '../../formats/containers/clutter';

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const all: FileSystemEntry[] = [];
  // A browser gives a folder's entries a hundred at a time.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return all.filter(({ name }) => !isSkippedInFolder(name));
    all.push(...some);
  }
}

/** Each is named by its path, from the folder that was dropped. */
async function filesOf(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isDirectory) {
    const entries = await entriesOf(entry as FileSystemDirectoryEntry);
    entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    return (await Promise.all(entries.map(filesOf))).flat();
  }
  const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
  return [new File([file], entry.fullPath.slice(1))];
}

/** Replaces folders with their files. A folder without any stays, so that opening it gives an error that says so. */
export async function withFoldersListed(files: File[], entries: (FileSystemEntry | null)[]): Promise<File[]> {
  const lists = files.map(async (file, at) => {
    const entry = entries[at];
    const inside = entry?.isDirectory ? await filesOf(entry).catch(() => []) : [];
    return inside.length > 0 ? inside : [file];
  });
  return (await Promise.all(lists)).flat();
}
