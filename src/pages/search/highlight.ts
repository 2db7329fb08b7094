import type { TraceQuery } from '../../sources/query';
import type { ResultRow } from '../../worker/resultRows';

/** The find box has no escape for a quote inside a phrase, but the text before the quote finds the same spans. */
const asTerm = (text: string): string => (/^[^\s"-]\S*$/.test(text) ? text : `"${text.split('"')[0]}"`);

/** Text for the trace page's find box that highlights why this trace was found. Empty if nothing stands out. */
export function findTextOf({ rootService, details }: ResultRow, query: TraceQuery): string {
  const { service = '', operation, minDuration, maxDuration } = query;
  const tags = Object.entries(query.tags ?? {}).map(([key, value]) => asTerm(`${key}=${value}`));
  const isTimed = Boolean(minDuration || maxDuration);
  if (tags.length === 0 && !operation && !isTimed && (!service || service === rootService)) return '';

  // Terms match more loosely than the search did, so they are for when the spans are unknown or too many to list.
  const ids = details?.matchedSpanIds ?? [];
  if (ids.length > 0 && (!details?.hasMoreMatches || isTimed)) return ids.join(' ');
  if (tags.length > 0) return tags.join(' ');
  return operation || (service && !isTimed) ? asTerm(operation || service) : '';
}
