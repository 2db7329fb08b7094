import { attributeColumn, NO_VALUE } from '../analysis/attributes/attributeColumn';
import { spanTimes } from '../analysis/timing/spanTimes';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

export interface ValueRanks {
  /** For each span, its value's position among all values, commonest first; `NO_VALUE` if it has none. */
  ranks: Int32Array;
  /** The first few. */
  commonest: string[];
  distinct: number;
}

const MAX_NAMED = 8;
const MAX_CHARACTERS = 60;

export async function valueRanks({ handle, key }: { handle: TraceHandle; key: string }, job: Job): Promise<ValueRanks> {
  const { indexes, values } = await attributeColumn(traceOf(handle), key, job.pace);
  const counts = new Int32Array(values.length);
  for (const index of indexes) if (index !== NO_VALUE) counts[index]++;
  const byCount = Int32Array.from(values.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  const rankOf = new Int32Array(values.length);
  byCount.forEach((index, rank) => (rankOf[index] = rank));
  return {
    ranks: indexes.map((index) => (index === NO_VALUE ? NO_VALUE : rankOf[index])),
    commonest: Array.from(byCount.subarray(0, MAX_NAMED), (index) => values[index].slice(0, MAX_CHARACTERS)),
    distinct: values.length,
  };
}

export async function selfTimes({ handle }: { handle: TraceHandle }, job: Job): Promise<Float64Array> {
  return (await spanTimes(traceOf(handle).table, job.pace)).self;
}
