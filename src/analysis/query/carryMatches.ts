import type { SpanTable } from '../../trace/table';
import { markAncestors, Match } from '../layout/rows';

/** The matches of one table, moved to a later table of the same trace by half of each ID. Only good as a stopgap. */
export function carryMatches(from: SpanTable, matches: Uint8Array, to: SpanTable): Uint8Array {
  const ids = new Set(from.idLow.filter((_, span) => matches[span] === Match.Match));
  const carried = new Uint8Array(to.count);
  for (let span = 0; span < to.count; span++) if (ids.has(to.idLow[span])) carried[span] = Match.Match;
  return markAncestors(to, carried);
}
