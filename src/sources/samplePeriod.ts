/**
 * A store answers a search with its newest matches, which on a busy system are the last second of the period. So a
 * sample is made of many small searches, one for each slice of the period, and for each service if the store needs one.
 */
import type { Pace } from '../analysis/common/pacing';
import type { Trace } from '../trace/buildTrace';
import { traceKey } from '../trace/ids';
import { MICROSECOND } from '../trace/time';
import { plural } from '../trace/wording';
import { inParallel } from './inParallel';
import type { Period, TraceQuery } from './query';
import type { SearchHit, TraceSource } from './source';

/** `limit` is about how many traces are wanted. A trace is in the period if it starts there, before `end`. */
export type SampleQuery = TraceQuery & Required<Period>;

export interface SampleOptions {
  signal?: AbortSignal;
  /** Counts traces. The total is an estimate until the end. */
  pace?: Pace;
}

export interface PeriodSample {
  traces: number;
  /** The store has no other matches in the period. */
  isComplete: boolean;
  notices: string[];
}

/** More slices spread the sample more evenly over the period, and each costs a search. */
const MAX_SLICES = 20;
const MIN_SLICES = 4;
/** With many services there are fewer slices, to keep near this many searches. */
const TARGET_SEARCHES = 160;
/** Each round divides the slices that had more, which closes in on traffic that came in a burst. */
const MAX_ROUNDS = 4;
/** A source that ignores periods holds its traces in memory, and can list this many. */
const MAX_LISTED = 100_000;

function slicesOf(query: SampleQuery, count: number, limit: number): SampleQuery[] {
  const edge = (at: number): number => query.start + Math.round(((query.end - query.start) * at) / count);
  const slices = Array.from({ length: count }, (_, at) => ({ ...query, start: edge(at), end: edge(at + 1), limit }));
  return slices.filter(({ start, end }) => end > start);
}

const evenly = <T>(items: T[], count: number): T[] =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);

/** Keeps a request's line short, and a reply small enough for progress to show. */
const MAX_BATCH = 40;

const batchesOf = <T>(items: T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));

/** Some stores round the period of a search to whole seconds. */
const ROUNDING_US = 1e6;

const liesOutside = ({ summary: { start, duration } }: SearchHit, period: Required<Period>): boolean =>
  start > 0 && (start > period.end + ROUNDING_US || start + duration / MICROSECOND < period.start - ROUNDING_US);

/** Hands `take` traces from all over a period, each once, and keeps none of them. */
export async function samplePeriod(
  source: TraceSource,
  query: SampleQuery,
  take: (trace: Trace) => Promise<unknown>,
  { signal, pace }: SampleOptions = {},
): Promise<PeriodSample> {
  const [seen, notices, whyEmpty] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let [traces, missing] = [0, 0];
  const startsInPeriod = ({ summary: { start } }: SearchHit): boolean =>
    start === 0 || (start >= query.start && start < query.end);

  async function search(part: SampleQuery): Promise<SearchHit[]> {
    const found = await source.search(part, { signal });
    found.notices?.forEach((notice) => (found.items.length > 0 ? notices : whyEmpty).add(notice));
    return found.items;
  }

  async function load({ summary: { traceId, start, duration }, trace: atHand }: SearchHit): Promise<void> {
    if (seen.has(traceKey(traceId))) return;
    seen.add(traceKey(traceId));
    const hint =
      start > 0 ? { start: start - ROUNDING_US, end: Math.ceil(start + duration / MICROSECOND) + ROUNDING_US } : {};
    const trace = atHand ?? (await source.trace(traceId, { signal, ...hint }))?.trace;
    if (!trace) return void missing++;
    await take(trace);
    traces++;
    await pace?.(traces, Math.max(traces, query.limit));
  }

  async function loadBatch(hits: SearchHit[]): Promise<void> {
    const lacking = hits.flatMap(({ summary, trace }) => (trace ? [] : summary.traceId));
    const fetched = (lacking.length > 0 && (await source.severalTraces?.(lacking, { signal }))) || [];
    const byId = new Map(fetched.map((trace) => [traceKey(trace.table.traceId), trace]));
    for (const { summary, trace } of hits) await load({ summary, trace: trace ?? byId.get(traceKey(summary.traceId)) });
  }

  const needsServices = !query.service && !query.traceQl && !source.capabilities.allServices;
  const services = needsServices ? (await source.services({ signal })).items : [query.service];
  const queries = services.map((service) => ({ ...query, service }));
  const slices = Math.max(MIN_SLICES, Math.min(MAX_SLICES, Math.floor(TARGET_SEARCHES / queries.length)));
  let open = queries.flatMap((one) => slicesOf(one, slices, Math.ceil(query.limit / slices / queries.length)));
  let ignoresPeriod = source.capabilities.isFixedSet;

  for (let round = 0; round < MAX_ROUNDS && open.length > 0 && !ignoresPeriod; round++) {
    if (round > 0 && traces * 2 >= query.limit) break;
    const growth = query.limit / Math.max(1, traces);
    const parts = Math.max(2, Math.floor(Math.min(growth, TARGET_SEARCHES / open.length)));
    const divide = (one: SampleQuery): SampleQuery[] =>
      slicesOf(one, parts, Math.min(query.limit, Math.ceil((one.limit * growth) / parts)));
    const full = await inParallel(round > 0 ? open.flatMap(divide) : open, async (slice) => {
      if (ignoresPeriod) return [];
      const hits = await search(slice);
      ignoresPeriod ||= hits.length > 0 && hits.every((hit) => liesOutside(hit, slice));
      if (!ignoresPeriod) for (const hit of hits.filter(startsInPeriod)) await load(hit);
      return hits.length >= slice.limit ? [slice] : [];
    });
    open = full.flat();
  }

  let isComplete = open.length === 0;
  if (ignoresPeriod) {
    const lists = await inParallel(queries, (one) => search({ ...one, limit: MAX_LISTED }));
    const byId = new Map(lists.flat().map((hit) => [traceKey(hit.summary.traceId), hit]));
    const hits = [...byId.values()].filter(startsInPeriod).sort((a, b) => a.summary.start - b.summary.start);
    await inParallel(batchesOf(evenly(hits, query.limit), source.severalTraces ? MAX_BATCH : 1), loadBatch);
    isComplete = hits.length <= query.limit && lists.every(({ length }) => length < MAX_LISTED);
  }
  if (missing > 0) notices.add(`${plural(missing, 'trace')} that the search listed could not be loaded.`);
  return { traces, isComplete, notices: [...notices, ...(traces === 0 ? whyEmpty : [])] };
}
