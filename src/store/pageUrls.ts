/** Stands between the two IDs of a comparison. */
export const COMPARE_SEPARATOR = '...';

/** A route for the router's `Link`. */
export function traceUrl(traceId: string, params: Record<string, string> = {}): string {
  const query = new URLSearchParams(params).toString();
  return `/trace/${encodeURIComponent(traceId)}${query && `?${query}`}`;
}

export function compareUrl(a: string, b: string, cohort: readonly string[] = []): string {
  const query = new URLSearchParams(cohort.map((id) => ['cohort', id])).toString();
  return `/trace/${encodeURIComponent(a)}${COMPARE_SEPARATOR}${encodeURIComponent(b)}${query && `?${query}`}`;
}

/** The ID in the path of a single trace's page, or null for any other path. */
export function traceIdInUrl(path: string): string | null {
  const segment = /^\/trace\/([^/]+)\/?$/.exec(path)?.[1];
  if (segment === undefined || segment.includes(COMPARE_SEPARATOR)) return null;
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
