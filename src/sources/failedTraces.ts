import { traceKey } from '../trace/ids';
import { distinct } from './join';
import type { TraceQuery } from './query';
import type { Listed, SearchHit } from './source';

/** How many traces are looked through for failures that an `error=true` tag search does not find. */
const ERROR_SEARCH_DEPTH = 200;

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

  const limit = Math.max(query.limit, ERROR_SEARCH_DEPTH);
  const tags = Object.entries(query.tags ?? {}).filter(([key, value]) => key !== 'error' || value !== 'true');
  const any = await search({ ...query, tags: Object.fromEntries(tags), limit });
  const notices = [...new Set([tagged.notices ?? [], any.notices ?? []].flat())];
  if (any.items.length >= limit) {
    notices.push(`Only ${limit} of the matching traces were checked for errors. Shorter periods may show more.`);
  }
  const items = distinct([...failed, ...any.items.filter(hasFailed)], ({ summary }) => traceKey(summary.traceId));
  return { items, notices };
}
