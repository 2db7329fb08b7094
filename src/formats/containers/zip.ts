import { BlobReader, ZipReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { FormatError } from '../errors';
import type { FileReader, Pace } from '../format';
import { isClutter } from './clutter';
import { Members } from './members';

/** Names are only shown, never used as paths, so an odd one does no harm. */
const OPTIONS = { useWebWorkers: false, checkCrc32: true, filenameValidation: 'tolerant' } as const;

const [STORED, DEFLATED] = [0, 8];

/** Files that mark a zip archive as an Excel or OpenDocument workbook. */
const WORKBOOK_PART = /^xl\/workbook\.|^META-INF\/manifest\.xml$/;

async function* bytesOf(entry: FileEntry, pace: (done: number) => ReturnType<Pace>): AsyncGenerator<Uint8Array> {
  if (entry.encrypted) throw new FormatError('malformed', 'needs a password; unpack the archive first');
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw new FormatError('malformed', 'is compressed by a method other than Deflate; unpack the archive first');
  }
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const reader = readable.getReader();
  const damaged = (): Promise<never> => Promise.reject(new FormatError('malformed', 'is damaged'));
  // The stream is not always ended on a failure, and a wrong checksum may come after its end.
  const isWhole = entry.getData(writable, OPTIONS).then(
    () => true,
    () =>
      reader.cancel().then(
        () => false,
        () => false,
      ),
  );
  try {
    for (let done = 0; ;) {
      const { value } = await reader.read().catch(damaged);
      if (!value) break;
      await pace((done += value.length));
      yield value;
    }
    if (!(await isWhole)) await damaged();
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** The list of a zip archive's files is at its end, so the whole archive is taken in first. */
export const readZip: FileReader = async (chunks, reading) => {
  const pieces: Blob[] = [];
  for await (const chunk of chunks) pieces.push(new Blob([chunk as Uint8Array<ArrayBuffer>]));
  const entries = await new ZipReader(new BlobReader(new Blob(pieces)), OPTIONS).getEntries().catch(() => {
    throw new FormatError('cut-short', 'is a zip archive that is damaged or cut short');
  });
  if (entries.some(({ filename }) => WORKBOOK_PART.test(filename))) {
    throw new FormatError('not-traces', 'is a spreadsheet or another office document; save the sheet as CSV');
  }
  const files = entries.filter(
    (entry): entry is FileEntry => !entry.directory && !entry.symlink && !isClutter(entry.filename),
  );
  const total = files.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  const members = new Members('zip', reading);
  let before = 0;
  for (const file of files) {
    await members.read(
      file.filename,
      bytesOf(file, (done) => reading.pace?.(before + done, total)),
    );
    before += file.uncompressedSize;
  }
  members.end();
};
