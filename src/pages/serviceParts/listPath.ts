/** Keeps the link within the 8 kB that web servers allow a request line. */
export const MOST_LISTED = 100;

/** The search page with the first of these traces as its results. */
export function listPath(traces: readonly { traceId: string; spanId?: string }[]): string {
  const params = traces
    .slice(0, MOST_LISTED)
    .map(({ traceId, spanId }) => (spanId ? ['span', `${spanId}@${traceId}`] : ['traceID', traceId]));
  return `/search?${new URLSearchParams(params)}`;
}
