/** Log records in the opened files. They join a trace when it is loaded, wherever that comes from. */
import type { Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import { joinLogs } from '../../trace/logs/joinLogs';
import { describeMatches, lineCount, sumOfMatches, type LogMatches } from '../../trace/logs/matches';
import { plural } from '../../trace/wording';
import type { Job } from '../job';
import { openTraces } from '../openTraces';
import { readCatalog } from './catalog';
import type { FileRecord } from './database';
import { filesAllowed, traceHash } from './lookup';
import { parsedFile, type ParsedFile } from './parsedFiles';

export function logIndexOf({ logs, logsWithoutTraceId }: ParsedFile): FileRecord['logs'] {
  if (logs.size === 0) return undefined;
  return {
    traceHashes: Uint32Array.from(logs.keys(), traceHash),
    counts: Uint32Array.from(logs.values(), ({ members }) => members.length),
    withoutTraceId: logsWithoutTraceId,
  };
}

export function withLogsIn(files: readonly ParsedFile[], trace: Trace): Trace {
  if (files.length === 0) return trace;
  const key = traceKey(trace.table.traceId);
  return joinLogs(
    trace,
    files.flatMap(({ logs }) => logs.get(key) ?? []),
  );
}

/** A log file is parsed when the first trace that it names comes by. */
export async function fileLogJoiner(job: Job): Promise<(trace: Trace) => Promise<Trace>> {
  const records = (await filesAllowed()) ? (await readCatalog()).records : [];
  const files = records.flatMap((record) => (record.logs ? { record, hashes: new Set(record.logs.traceHashes) } : []));
  return async (trace) => {
    const hash = traceHash(trace.table.traceId);
    const naming = files.filter(({ hashes }) => hashes.has(hash));
    return withLogsIn(await Promise.all(naming.map(({ record }) => parsedFile(record, job))), trace);
  };
}

/** By file ID, how the log records of `files` match the traces of `all` files, and those with `moreHashes`. */
export function logMatchesOf(
  files: FileRecord[],
  all: FileRecord[],
  moreHashes: number[] = [],
): Map<string, LogMatches> {
  const byFile = new Map<string, LogMatches>();
  if (!files.some(({ logs }) => logs)) return byFile;
  const known = new Set(moreHashes);
  for (const { traceHashes } of all) for (const hash of traceHashes) known.add(hash);
  for (const { id, logs } of files) {
    if (!logs) continue;
    const matches = { matched: 0, ofOtherTraces: 0, withoutTraceId: logs.withoutTraceId };
    logs.traceHashes.forEach((hash, at) => (matches[known.has(hash) ? 'matched' : 'ofOtherTraces'] += logs.counts[at]));
    byFile.set(id, matches);
  }
  return byFile;
}

export interface LogReport {
  text: string;
  hasMatches: boolean;
}

/** What to tell of the logs among files that were just opened. A trace on screen counts, also if it is the server's. */
export function logReportOf(opened: FileRecord[], all: FileRecord[]): LogReport | undefined {
  const files = opened.filter(({ logs }) => logs);
  if (files.length === 0) return undefined;
  const shown = Array.from(openTraces.values(), ({ table }) => traceHash(table.traceId));
  const matches = sumOfMatches([...logMatchesOf(files, all, shown).values()]);
  const subject = files.length === 1 ? files[0].name : plural(files.length, 'log file');
  if (matches.matched > 0) return { text: `${subject}: ${describeMatches(matches)}.`, hasMatches: true };
  const lines = plural(lineCount(matches), 'log line');
  const advice = 'A log needs traces to join: open their files too, or open them from the server.';
  return { text: `${subject}: ${lines}, and none is of an open trace. ${advice}`, hasMatches: false };
}
