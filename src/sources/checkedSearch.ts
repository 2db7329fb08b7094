// For conditions that a store cannot be asked for: it is asked for more traces, and those are checked here.
import { distinctHits } from './join';
import type { TraceQuery } from './query';
import type { Listed, SearchHit } from './source';

/** How many traces are fetched to be checked: enough to find most matches, and few enough for a store to send whole. */
const MIN_CHECKED_TRACES = 200;

/** The newest `limit` hits that pass. `what` completes "checked for …". */
export async function searchAndCheck(
  limit: number,
  search: (limit: number) => Promise<Listed<SearchHit>>,
  passes: (hit: SearchHit) => boolean,
  what: string,
): Promise<Listed<SearchHit>> {
  const depth = Math.max(limit, MIN_CHECKED_TRACES);
  const { items, notices = [] } = await search(depth);
  const passed = items.filter(passes).sort((a, b) => b.summary.start - a.summary.start);
  const cut = `Only ${depth} of the matching traces were checked for ${what}. Shorter periods may show more.`;
  return { items: passed.slice(0, limit), notices: items.length >= depth ? [...notices, cut] : notices };
}

/**
 * `withErrors`, for a store that can be asked only for the tag. That misses a trace that fails in another span than the
 * matching one, and the memory store of Jaeger v2.8 to v2.16 reads it backwards. So its results are checked, and filled
 * up from a search without it.
 */
export async function searchFailed(
  query: TraceQuery,
  search: (query: TraceQuery) => Promise<Listed<SearchHit>>,
): Promise<Listed<SearchHit>> {
  const hasFailed = ({ summary }: SearchHit): boolean => summary.errors > 0;
  const tagged = await search({ ...query, tags: { ...query.tags, error: 'true' } });
  const failed = tagged.items.filter(hasFailed);
  if (failed.length >= query.limit) return { ...tagged, items: failed };

  const others = Object.entries(query.tags ?? {}).filter(([key, value]) => key !== 'error' || value !== 'true');
  const tags = Object.fromEntries(others);
  const any = await searchAndCheck(query.limit, (limit) => search({ ...query, tags, limit }), hasFailed, 'errors');
  return {
    items: distinctHits([...failed, ...any.items]),
    notices: [...new Set([...(tagged.notices ?? []), ...(any.notices ?? [])])],
  };
}
