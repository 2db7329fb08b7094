import { append } from '../../analysis/cohort/dictionary';
import { selfTime } from '../../analysis/timing/selfTime';
import { summaryOfTable } from '../../sources/summaries';
import { hasAgentSpans } from '../../trace/agentMarks';
import { traceKey } from '../../trace/ids';
import type { SpanTable } from '../../trace/table';
import type { Job } from '../job';
import { toFailure } from '../protocol';
import { resultTokens } from '../resultTokens';
import { unstoredFile } from './catalog';
import { readIndexes, writeIndex, type FileRecord } from './database';
import { parsedFile, traceIn, type ParsedFile } from './parsedFiles';
import { indexOf, IndexWriter, traceIdsIn, type TraceIndex, type TraceSummary } from './traceIndex';

/** A larger trace goes without its services' times, which would hold up showing it. */
const MAX_TIMED_SPANS = 50_000;

function summarize(table: SpanTable): TraceSummary {
  const summary: TraceSummary = summaryOfTable(table);
  if (table.count > MAX_TIMED_SPANS) return summary;
  const serviceTimes = table.services.map((name) => ({ name, time: 0 }));
  for (let span = 0; span < table.count; span++) serviceTimes[table.service[span]].time += selfTime(table, span);
  summary.serviceTimes = serviceTimes.sort((a, b) => b.time - a.time);
  return summary;
}

/** Reading the clock for each small trace would cost a tenth of the work. */
const SPANS_BETWEEN_PAUSES = 1000;

export async function summarizeTraces(
  files: ParsedFile[],
  keys: string[],
  job: Job,
): Promise<{ index: TraceIndex; spans: number }> {
  const writer = new IndexWriter();
  const pace = (): Promise<void> | void => job.pace(writer.count, keys.length);
  let [spans, nextPause] = [0, 0];
  for (const key of keys) {
    const trace = traceIn(files, key);
    const summary = summarize(trace.table);
    if (summary.serviceTimes && hasAgentSpans(trace.table)) summary.tokens = (await resultTokens(trace, pace)).tokens;
    writer.add(summary);
    spans += summary.spans;
    if (spans < nextPause) continue;
    nextPause = spans + SPANS_BETWEEN_PAUSES;
    await pace();
  }
  return { index: writer.finish(), spans };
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
  const { index } = await summarizeTraces(files, group.keys ?? [...files[0].parts.keys()], job);
  const remember = (): unknown => unstoredJoins.set(String(idsOf(group)), index);
  if (isStored(group)) await writeIndex(idsOf(group), index).catch(remember);
  else remember();
  return index;
}

const keysIn = (index: TraceIndex): string[] => traceIdsIn(index).map(traceKey);

function covers(index: TraceIndex, keys: string[] = []): boolean {
  const known = new Set(keys.length > 0 ? keysIn(index) : []);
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
      indexes.push(indexOf([]));
    }
  }
  return indexes;
}

/** Some traces of an index, which are all in the same files. */
export interface ListedTraces {
  index: TraceIndex;
  fileIds: string[];
  /** For each trace of the index, 1 if it is listed. If this is missing, all are. */
  isListed?: Uint8Array;
}

/** Each trace once, those of the newest file first. `records` are oldest first; unreadable ones go to `problems`. */
export async function listTracesOf(records: FileRecord[], problems: Set<string>, job: Job): Promise<ListedTraces[]> {
  const singles = records.toReversed().map((record) => ({ records: [record] }));
  const indexes = await indexesOf(singles, problems, job);
  const own = singles.map((single, at) => ({ index: indexes[at], fileIds: idsOf(single) }));
  if (indexes.filter(({ count }) => count > 0).length <= 1) return own;

  const keysByFile = indexes.map(keysIn);
  const holders = new Map<string, number[]>();
  keysByFile.forEach((keys, file) => keys.forEach((key) => append(holders, key, file)));
  const joins = new Map<string, Required<Group> & { newest: number }>();
  for (const [key, files] of holders) {
    if (files.length === 1) continue;
    const name = String(files);
    const oldestFirst = (): FileRecord[] => files.map((file) => singles[file].records[0]).reverse();
    if (!joins.has(name)) joins.set(name, { records: oldestFirst(), keys: [], newest: files[0] });
    joins.get(name)!.keys.push(key);
  }
  const among = (keys: string[], isMeant: (key: string) => boolean): Uint8Array =>
    new Uint8Array(keys.map((key) => Number(isMeant(key))));
  const groups = [...joins.values()];
  const joined = (await indexesOf(groups, problems, job)).map((ofGroup, at): ListedTraces => {
    // Where the files could not be joined, the newest one's part stands for the trace.
    const index = ofGroup.count > 0 ? ofGroup : indexes[groups[at].newest];
    const wanted = new Set(groups[at].keys);
    return { index, fileIds: idsOf(groups[at]), isListed: among(keysIn(index), (key) => wanted.has(key)) };
  });
  const isInOneFile = (key: string): boolean => holders.get(key)!.length === 1;
  return [...own.map((one, file) => ({ ...one, isListed: among(keysByFile[file], isInOneFile) })), ...joined];
}
