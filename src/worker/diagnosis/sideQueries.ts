import type { Side } from '../../analysis/diagnosis/report';
import type { SampleQuery } from '../../sources/samplePeriod';
import type { SideChoice } from './request';

/** More values than this are not asked for one by one. */
const MAX_VALUE_QUERIES = 5;

/** The searches for the traces of one side, which share its limit. None where a store cannot be asked for them. */
export function sideQueries(query: SampleQuery, choice: SideChoice, side: Side): SampleQuery[] {
  const parts = partsOf(query, choice, side)
    .map((part) => ({ ...query, ...part }))
    .filter(({ start, end }) => end > start);
  const total = parts.reduce((sum, { start, end }) => sum + end - start, 0);
  return parts.map((part) => ({ ...part, limit: Math.ceil((query.limit * (part.end - part.start)) / total) }));
}

function partsOf(query: SampleQuery, choice: SideChoice, side: Side): Partial<SampleQuery>[] {
  if (choice.by === 'periods') return choice.periods ? [choice.periods[side]] : [];
  if (choice.by === 'time' && choice.split) {
    const { split } = choice;
    const inPeriod = (time: number): number => Math.max(query.start, Math.min(query.end, time));
    const [start, end] = (split.by === 'moment' ? [split.at, query.end] : [split.start, split.end]).map(inPeriod);
    return side === 'after' ? [{ start, end }] : [{ end: start }, { start: end }];
  }
  if (query.traceQl) return [];
  if (choice.by === 'failure') return side === 'after' ? [{ withErrors: true }] : [];
  if (choice.by !== 'attribute' || choice[side].length > MAX_VALUE_QUERIES) return [];
  // One span must meet all of a search's conditions, so those of another service cannot be added.
  const hasConditions =
    query.service || query.operation || query.minDuration || query.maxDuration || Object.keys(query.tags ?? {}).length;
  if (hasConditions && query.service !== choice.service) return [];
  return choice[side].map((value) => ({ service: choice.service, tags: { ...query.tags, [choice.key]: value } }));
}
