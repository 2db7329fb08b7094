/**
 * The HTML file that Spoor shares. After the version's `<meta>`, each part is a script element that does not run:
 * `about` holds one line of JSON, and `traces` Jaeger JSON, gzipped, in lines that are each base64 on their own.
 */
import { FormatError } from '../errors';
import type { FileReader } from '../format';
import { LineSplitter } from '../text/lines';

const SHARED_FILE_VERSION = 1;
export const VERSION_TAG = `<meta name="spoor-shared-file" content="${SHARED_FILE_VERSION}">`;

type PartName = 'about' | 'traces' | 'viewer';

export const partId = (name: PartName | 'loader'): string => `spoor-${name}`;
export const partStart = (name: PartName): string => `<script type="text/plain" id="${partId(name)}">`;
export const PART_END = '</script>';

const damaged = (): FormatError => new FormatError('malformed', 'is a shared Spoor file that was changed or damaged');

export function bytesOfLine(line: string): Uint8Array<ArrayBuffer> {
  let binary: string;
  try {
    binary = atob(line);
  } catch {
    throw damaged();
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function noteIn(about: string): string {
  try {
    const { note } = JSON.parse(about) as { note?: unknown };
    return typeof note === 'string' ? note : '';
  } catch {
    throw damaged();
  }
}

function checkVersion(line: string): void {
  const version = /<meta name="spoor-shared-file" content="(\d+)"/.exec(line)?.[1];
  if (Number(version) > SHARED_FILE_VERSION) {
    throw new FormatError('not-traces', 'was shared by a newer Spoor; open it in a browser, or update Spoor');
  }
}

/** Reads the data only. Nothing of the file's code runs. */
export const readSharedFile: FileReader = (chunks, { sink, limits, readInner }) => {
  async function* packedTraces(): AsyncGenerator<Uint8Array> {
    let part: PartName | undefined;
    for await (const lines of new LineSplitter(limits.bytes, 0).batchesOf(chunks)) {
      for (const line of lines) {
        if (line === PART_END && part === 'traces') return;
        if (line === PART_END) part = undefined;
        else if (part === 'traces') yield bytesOfLine(line);
        else if (part === 'about') {
          const note = noteIn(line);
          if (note) sink.notices.push(`has a note: ${note}`);
        } else {
          checkVersion(line);
          part = (['about', 'traces'] as const).find((name) => line === partStart(name));
        }
      }
    }
    throw new FormatError('cut-short', 'is a shared Spoor file that was cut short or saved again; get the original');
  }
  return readInner(packedTraces());
};
