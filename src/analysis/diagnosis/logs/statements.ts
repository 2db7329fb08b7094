/** Decides which patterns are one statement in the code. That takes many lines, so one line alone cannot tell. */
import { append } from '../../cohort/dictionary';
import { groupBy } from '../../common/lists';
import { bothSides, SIDES, type Sides } from '../report';
import { VARIABLE } from './lineShape';
import type { Pattern } from './logDigests';

/** A word with this many alternatives in lines that are otherwise the same is a value, such as a user's name. */
const MIN_VALUES = 4;
/** Lines with fewer other words than this have too little in common. */
const MIN_SHARED_WORDS = 2;

/** Gives each pattern's shape, without the word that turns out to be a value. */
function generalShapes(patterns: Pattern[]): Map<Pattern, string> {
  const alike = new Map<string, Pattern[]>();
  for (const pattern of patterns) {
    const words = pattern.shape.split(' ');
    if (words.filter((word) => word !== VARIABLE).length <= MIN_SHARED_WORDS) continue;
    words.forEach((_, at) => append(alike, words.with(at, VARIABLE).join(' '), pattern));
  }
  const general = new Map(patterns.map((pattern) => [pattern, pattern.shape]));
  // The largest group of a pattern comes last, and wins.
  for (const [shape, group] of [...alike].sort(([, a], [, b]) => a.length - b.length)) {
    if (new Set(group.map((pattern) => pattern.shape)).size < MIN_VALUES) continue;
    for (const pattern of group) general.set(pattern, shape);
  }
  return general;
}

/** Two lines of code may log the same words. But if each side has a line number that the other lacks, the code moved. */
function bySourceLine(family: Pattern[], seen: Sides<Set<Pattern>>): Pattern[][] {
  const lines = bothSides((side) => new Set(family.flatMap((one) => (seen[side].has(one) ? one.sourceLine : []))));
  const all = new Set([...lines.before, ...lines.after]);
  const hasMoved = SIDES.every((side) => lines[side].size < all.size);
  return hasMoved ? [family] : groupBy(family, ({ sourceLine }) => sourceLine);
}

/** The patterns of each statement. `seen` has those of one handler. */
export function statementsOf(seen: Sides<Set<Pattern>>): Pattern[][] {
  const all = new Set([...seen.before, ...seen.after]);
  return groupBy(all, ({ level, thrown }) => `${level} ${thrown}`).flatMap((patterns) => {
    const shapes = generalShapes(patterns);
    return groupBy(patterns, (pattern) => shapes.get(pattern)).flatMap((family) => bySourceLine(family, seen));
  });
}
