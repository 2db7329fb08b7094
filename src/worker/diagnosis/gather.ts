/** Reads the traces of a diagnosis: from the opened files, by their IDs, or as a sample of a store's. */
import { SIDES, type Side } from '../../analysis/diagnosis/report';
import type { SampleQuery } from '../../sources/samplePeriod';
import { withWords } from '../../sources/summaries';
import { mapOpenedTraces } from '../files/fileTraces';
import { mapTraces } from '../foundTraces';
import type { Job } from '../job';
import { sampleServer } from '../sampleServer';
import { noticesOf } from '../searchJobs';
import { divide } from './divide';
import { keptFor, type Batch, type KeptTrace, type KeptTraces } from './keptTraces';
import type { DiagnosisRequest } from './request';
import { sideQueries } from './sideQueries';

interface Gathered extends Batch {
  kept: KeptTraces;
  /** The traces that were not fetched for one side in particular, and so show the traffic as it is. */
  unbiased: KeptTrace[];
}

/** Reads the opened files: all of them if `fileIds` is undefined. */
function readFiles(kept: KeptTraces, fileIds: string[] | undefined, job: Job): Promise<Batch> {
  return kept.batch({ fileIds: fileIds?.toSorted() }, async () => {
    const traces = await mapOpenedTraces(job, (one, pace) => kept.keep(one.trace, pace, one.fileIds), fileIds);
    return { traces, isComplete: true, notices: [] };
  });
}

async function readListed(kept: KeptTraces, traceIds: string[], job: Job): Promise<Batch> {
  const loaded = await mapTraces(traceIds, job, (trace, { pace }) => kept.keep(trace, pace));
  return { traces: loaded.values, isComplete: true, notices: noticesOf(loaded) };
}

/** `done` traces were read before it, and its progress goes on from there. */
function readSample(kept: KeptTraces, query: SampleQuery, done: number, job: Job): Promise<Batch> {
  return kept.batch(query, async () => {
    const counted: Job = { ...job, pace: (more, total) => job.pace(done + more, done + (total ?? query.limit)) };
    const { values, ...sample } = await sampleServer(query, counted, (trace, pace) => kept.keep(trace, pace));
    return { ...sample, traces: values };
  });
}

function joined(batches: Batch[]): Batch {
  return {
    traces: [...new Map(batches.flatMap(({ traces }) => traces.map((one) => [one.digest.traceId, one]))).values()],
    isComplete: batches.every(({ isComplete }) => isComplete),
    notices: [...new Set(batches.flatMap(({ notices }) => notices))],
  };
}

/**
 * A sample of the whole period comes first. A side that is rare in it, such as the last minutes or the failures, then
 * gets a sample of its own. Two periods need only theirs.
 */
async function readStore(kept: KeptTraces, query: SampleQuery, request: DiagnosisRequest, job: Job): Promise<Batch[]> {
  const batches: Batch[] = [];
  const add = async (part: SampleQuery): Promise<void> => {
    const done = batches.reduce((sum, { traces }) => sum + traces.length, 0);
    batches.push(await readSample(kept, part, done, job));
  };
  let { choice } = request;
  let wanted: readonly Side[] = SIDES;
  if (choice.by !== 'periods' || !choice.periods) {
    await add({ ...query, limit: query.limit * SIDES.length });
    if (batches[0].isComplete || choice.by === 'periods' || (choice.by === 'time' && !choice.split)) return batches;
    const divided = await divide(kept, batches[0].traces, batches[0].traces, choice, job);
    wanted = SIDES.filter((side) => divided.sides[side].length * 2 < query.limit);
    choice = divided.choice;
  }
  for (const side of wanted) for (const part of sideQueries(query, choice, side)) await add(part);
  return batches;
}

/** Progress counts traces. */
export async function gather(request: DiagnosisRequest, job: Job): Promise<Gathered> {
  const { set, choice, words } = request;
  const kept = keptFor(set);
  let batches: Batch[];
  if (set.type === 'store') batches = await readStore(kept, set.query, request, job);
  else if (set.type === 'listed') batches = [await kept.batch({}, () => readListed(kept, set.traceIds, job))];
  else if (choice.by === 'files') batches = [await readFiles(kept, [...choice.before, ...choice.after], job)];
  else batches = [await readFiles(kept, set.fileId ? [set.fileId] : undefined, job)];

  const named = (traces: KeptTrace[]): KeptTrace[] => {
    const wanted = new Set(
      withWords(
        traces.map(({ summary }) => summary),
        words,
      ),
    );
    // Replies arrive in any order, which must not change the answer.
    return traces
      .filter(({ summary }) => wanted.has(summary))
      .sort(({ digest: a }, { digest: b }) => a.start - b.start || (a.traceId < b.traceId ? -1 : 1));
  };
  const all = joined(batches);
  return { ...all, kept, traces: named(all.traces), unbiased: named(batches[0]?.traces ?? []) };
}
