import { plural } from '../trace/wording';

/** Keeps the link within the 8 kB that web servers allow a request line. */
const MAX_LISTED = 100;

/** For a link to `listUrl`, which says so if it leaves some out. */
export const listLabel = (count: number, whole: string): string =>
  count > MAX_LISTED ? `${MAX_LISTED} of ${plural(count, 'trace')}` : whole;

/** The search page with the first of these traces as its results. */
export function listUrl(traces: readonly { traceId: string; spanId?: string }[]): string {
  const params = traces
    .slice(0, MAX_LISTED)
    .map(({ traceId, spanId }) => (spanId ? ['span', `${spanId}@${traceId}`] : ['traceID', traceId]));
  return `/search?${new URLSearchParams(params)}`;
}
