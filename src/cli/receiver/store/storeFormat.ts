import { createHash } from 'node:crypto';
import { groupBy } from '../../../analysis/common/lists';
import { readOtlpLogs, readOtlpRequest } from '../../../formats/readTraces';
import type { TracePart } from '../../../trace/joinParts';
import type { LogPart } from '../../../trace/logs/logRecords';
import { Flag } from '../../../trace/table';
import { resourcesJson, type Batch } from '../otlp/batch';
import { LOGS } from '../otlp/signals';

/**
 * Each line is an OTLP/JSON request whose first field is the version, which OTLP readers ignore as unknown. Version 2
 * added lines of logs, and of spans that may be fragments. Other lines are still of version 1, so a release that would
 * misread a file refuses it, and opens any other.
 */
export const STORE_VERSION = 2;

const LINE_START = '{"spoorStore":';

/** Enough of a line to tell what it is. */
export const HEAD_BYTES = 64;

const LINE_HEADS = {
  spans: '1,"resourceSpans"',
  fragments: '2,"fragments":true,"resourceSpans"',
  logs: '2,"resourceLogs"',
};

type LineKind = keyof typeof LINE_HEADS;

export function storeLine({ signal, items, hasFragments }: Batch): Buffer {
  const kind = signal === LOGS ? 'logs' : hasFragments ? 'fragments' : 'spans';
  return Buffer.from(`${LINE_START}${LINE_HEADS[kind]}:${resourcesJson(items)}}\n`);
}

const headOf = (line: Buffer): string => line.toString('latin1', 0, HEAD_BYTES);

/** Undefined for a line that another program wrote. */
export function versionOf(line: Buffer): number | undefined {
  const digits = /^\{ ?"spoorStore" ?: ?(\d+)/.exec(headOf(line))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether it starts as a line of ours does, as far as it goes. */
export const isOurs = (line: Buffer): boolean => versionOf(line) !== undefined || LINE_START.startsWith(headOf(line));

export const isOtlpLine = (line: Buffer): boolean => isOurs(line) || /^\{ ?"resource(Spans|Logs)"/.test(headOf(line));

function kindOf(line: Buffer): LineKind {
  const key = /^\{ ?(?:"spoorStore" ?: ?\d+, ?)?"(\w+)"/.exec(headOf(line))?.[1];
  return key === 'resourceLogs' ? 'logs' : key === 'fragments' ? key : 'spans';
}

/** Log records have no IDs, so a request that is sent again is known by its whole line. */
export const fingerprintOf = (line: Buffer): string => createHash('sha1').update(line).digest('base64');

/** What lines of one kind hold. */
export type Contents = { spans: TracePart[] } | { logs: LogPart[]; fingerprints: string[] };

async function readAlike(lines: Buffer[]): Promise<Contents> {
  const [kind, chunks] = [kindOf(lines[0]), lines.length > 1 ? [Buffer.concat(lines)] : lines];
  if (kind === 'logs')
    return { logs: (await readOtlpLogs(chunks, 'json')).parts, fingerprints: lines.map(fingerprintOf) };
  const { parts } = await readOtlpRequest(chunks, 'json');
  if (kind === 'fragments')
    for (const { records, members } of parts) for (const record of members) records.flags[record] |= Flag.Fragment;
  return { spans: parts };
}

/** Fails with a `FormatError` if any line is damaged. */
export async function readStoreLines(lines: Buffer[]): Promise<Contents[]> {
  const contents: Contents[] = [];
  for (const alike of groupBy(lines, kindOf)) contents.push(await readAlike(alike));
  return contents;
}
