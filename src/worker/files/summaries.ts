import { selfTime } from '../../analysis/timing/selfTime';
import { summaryOfTable } from '../../sources/summaries';
import { hasAgentSpans } from '../../trace/agentMarks';
import { traceKey } from '../../trace/ids';
import type { SpanTable } from '../../trace/table';
import type { Job } from '../job';
import { toFailure } from '../protocol';
import { resultTokens } from '../resultTokens';
import { unstoredFile } from './catalog';
import { readIndexes, writeIndex, type FileRecord, type TraceIndex } from './database';
import { parsedFile, traceIn, type ParsedFile } from './parsedFiles';

/** A trace of the opened files, joined from all that hold a part of it. */
export type FileTraceSummary = TraceIndex[number] & { fileIds: string[] };

/** A larger trace goes without its services' times, which would hold up showing it. */
const MOST_TIMED_SPANS = 50_000;

function summarize(table: SpanTable): TraceIndex[number] {
  const summary = summaryOfTable(table);
  if (table.count > MOST_TIMED_SPANS) return summary;
  const serviceTimes = table.services.map((name) => ({ name, time: 0 }));
  for (let span = 0; span < table.count; span++) serviceTimes[table.service[span]].time += selfTime(table, span);
  return { ...summary, serviceTimes: serviceTimes.sort((a, b) => b.time - a.time) };
}

export async function summarizeTraces(files: ParsedFile[], keys: string[], job: Job): Promise<TraceIndex> {
  const summaries: TraceIndex = [];
  for (const key of keys) {
    const trace = traceIn(files, key);
    const summary = summarize(trace.table);
    const isRun = summary.serviceTimes && hasAgentSpans(trace.table);
    const pace = (): Promise<void> | void => job.pace(summaries.length, keys.length);
    summaries.push(isRun ? { ...summary, ...(await resultTokens(trace, pace)) } : summary);
    const pause = pace();
    if (pause) await pause;
  }
  return summaries;
}

/** Traces that the same files hold. Without `keys`, all the traces of one file. */
interface Group {
  records: FileRecord[];
  keys?: string[];
}

const idsOf = ({ records }: Group): string[] => records.map(({ id }) => id);
const isStored = ({ records }: Group): boolean => !records.some(({ id }) => unstoredFile(id));

/** Joined summaries that could not be stored, by their files' IDs. */
const unstoredJoins = new Map<string, TraceIndex>();

export const forgetJoins = (): void => unstoredJoins.clear();

async function rebuildIndex(group: Group, job: Job): Promise<TraceIndex> {
  const files: ParsedFile[] = [];
  for (const record of group.records) files.push(await parsedFile(record, job));
  const index = await summarizeTraces(files, group.keys ?? [...files[0].parts.keys()], job);
  const remember = (): unknown => unstoredJoins.set(String(idsOf(group)), index);
  if (isStored(group)) await writeIndex(idsOf(group), index).catch(remember);
  else remember();
  return index;
}

function covers(index: TraceIndex, keys: string[] = []): boolean {
  const known = new Set(keys.length > 0 ? index.map(({ traceId }) => traceKey(traceId)) : []);
  return keys.every((key) => known.has(key));
}

/** An index is only a cache: one that is missing, damaged or short of a trace is made again from the files. */
async function indexesOf(groups: Group[], problems: Set<string>, job: Job): Promise<TraceIndex[]> {
  const inMemory = groups.map((group) => {
    const ids = String(idsOf(group));
    return unstoredFile(ids)?.index ?? unstoredJoins.get(ids);
  });
  const toRead = groups.filter((group, at) => !inMemory[at] && isStored(group));
  const read = await readIndexes(toRead.map(idsOf)).catch(() => []);
  const stored = new Map(toRead.map((group, at) => [group, read[at]]));
  const indexes: TraceIndex[] = [];
  for (const [at, group] of groups.entries()) {
    const index = inMemory[at] ?? stored.get(group);
    try {
      indexes.push(index && covers(index, group.keys) ? index : await rebuildIndex(group, job));
    } catch (error) {
      job.signal.throwIfAborted();
      problems.add(toFailure(error).message);
      indexes.push([]);
    }
  }
  return indexes;
}

/** Each trace once, those of the newest file first. `records` are oldest first; unreadable ones go to `problems`. */
export async function summariesOf(records: FileRecord[], problems: Set<string>, job: Job): Promise<FileTraceSummary[]> {
  const newestFirst = records.toReversed();
  const singles = newestFirst.map((record) => ({ records: [record] }));
  const byKey = new Map<string, FileTraceSummary>();
  for (const [at, index] of (await indexesOf(singles, problems, job)).entries()) {
    for (const summary of index) {
      const key = traceKey(summary.traceId);
      if (!byKey.has(key)) byKey.set(key, { ...summary, fileIds: [] });
      byKey.get(key)!.fileIds.push(newestFirst[at].id);
    }
  }

  const recordById = new Map(records.map((record) => [record.id, record]));
  const joins = new Map<string, Required<Group>>();
  for (const [key, { fileIds }] of byKey) {
    if (fileIds.length === 1) continue;
    const name = String(fileIds.reverse());
    if (!joins.has(name)) joins.set(name, { records: fileIds.map((id) => recordById.get(id)!), keys: [] });
    joins.get(name)!.keys.push(key);
  }
  const groups = [...joins.values()];
  for (const [at, index] of (await indexesOf(groups, problems, job)).entries()) {
    const joined = new Map(index.map((summary) => [traceKey(summary.traceId), summary]));
    for (const key of groups[at].keys)
      byKey.set(key, { ...(joined.get(key) ?? byKey.get(key)!), fileIds: idsOf(groups[at]) });
  }
  return [...byKey.values()];
}
