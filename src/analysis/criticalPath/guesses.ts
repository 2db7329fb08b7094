import type { SpanIndex, SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { shortLabel } from '../common/wording';
import { subtreeTime, type PathSections } from './criticalPath';
import type { Share } from './shares';
import type { Guess } from './steps';

const REASONS: Record<Guess['reason'], (waiter: string) => string> = {
  'outlived-parent': (waiter) => `it outlives its parent, and ${waiter} moves on only once it ends`,
  listener: (waiter) => `${waiter} shows no work of its own and ends just after it, so was likely waiting for it`,
  polls: (waiter) => `${waiter} repeats beside it and stops just after it, so was likely polling for it`,
  callee: (waiter) => `it fills ${waiter}, so is likely that call's far side, recorded beside it`,
  'lost-parent': (waiter) => `its parent is missing, and it fills time in which ${waiter} was idle`,
};

/** Why a span is on a path, as a sentence about `subject`. */
export const explainGuess = (table: SpanTable, subject: string, { reason, waiter }: Guess): string =>
  `${subject} is on the path by a guess: ${REASONS[reason](shortLabel(table, waiter))}.`;

/** The nearest span at or above `span` that is on the path by a guess. */
function guessedAbove(table: SpanTable, guesses: Map<SpanIndex, Guess>, span: SpanIndex): SpanIndex | undefined {
  for (let above = span; guesses.size > 0 && above >= 0; above = table.parent[above]) {
    if (guesses.has(above)) return above;
  }
  return undefined;
}

/** Each guess is a sentence, and more would bury the finding. */
const MAX_GUESSES = 3;
/** A guess about a smaller share of the path changes no answer, so only the timeline shows it. */
const MIN_GUESS_SHARE = 0.05;

/** The guesses that the first share rests on, and those that move much of the path. */
export function guessLines(table: SpanTable, path: PathSections, shares: Share[], total: Nanoseconds): string[] {
  const leading = shares.length > 0 ? guessedAbove(table, path.guesses, shares[0].spans[0]) : undefined;
  const large = [...path.guesses.keys()].filter(
    (span) => table.duration[span] >= total * MIN_GUESS_SHARE && subtreeTime(table, path, span) > 0,
  );
  return [...new Set([...(leading === undefined ? [] : [leading]), ...large])]
    .slice(0, MAX_GUESSES)
    .map((span) => explainGuess(table, shortLabel(table, span), path.guesses.get(span)!));
}
