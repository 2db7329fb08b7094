import { append } from '../../cohort/dictionary';
import type { Level } from '../../logs/logLevels';
import type { Digest } from '../digests';
import { bothSides, SIDES, type Sides } from '../report';
import type { Comparison, Sample } from '../samples';
import { missingLogs } from './coverage';
import type { Pattern } from './logDigests';
import { statementsOf } from './statements';

/** A trace that reached a handler. Its `count` is of the lines of one statement. */
export interface LogSample extends Sample {
  /** The row of `LogDigests.uses` to show, if it has such a line. */
  logUse?: number;
}

export interface Statement {
  level: Level;
  samples: Sides<LogSample[]>;
}

/** One line among thousands of traces is no change, and testing each would take quadratic time. */
const MAX_STATEMENTS = 200;

const isMost = <Item>(items: readonly Item[], holds: (item: Item) => boolean): boolean =>
  items.filter(holds).length * 2 > items.length;

/** The handler's traces whose lines say something: it did not fail, and the logs cover them. */
function runsOf(comparison: Comparison, handler: number): Sides<Sample[]> {
  const runs = bothSides((side) => comparison[side].of(handler).filter(({ errors }) => errors === 0));
  // Where routine lines are the rule, a trace without any line is outside the logs' period or their sample.
  const isChatty = SIDES.some((side) => isMost(runs[side], ({ digest }) => Boolean(digest.logs?.routine.length)));
  return isChatty ? bothSides((side) => runs[side].filter(({ digest }) => digest.logs?.heard.length)) : runs;
}

/** The statements that ran under a handler, the commonest first. */
export function statementsIn(comparison: Comparison, handler: number): Statement[] {
  const { logs, operations } = comparison.source;
  if (!logs.handlers.has(handler) || missingLogs(comparison).has(operations.all[handler].service)) return [];
  const runs = runsOf(comparison, handler);

  const usesOf = new Map<Pattern, [Digest, number][]>();
  const seen = bothSides((side) => {
    const patterns = new Set<Pattern>();
    for (const { digest } of runs[side]) {
      for (let use = digest.logs?.firstUse ?? 0; use < (digest.logs?.endUse ?? 0); use++) {
        const pattern = logs.patterns.entries[logs.uses.pattern[use]];
        if (pattern.handler !== handler) continue;
        patterns.add(pattern);
        append(usesOf, pattern, [digest, use]);
      }
    }
    return patterns;
  });

  return statementsOf(seen)
    .map((patterns) => ({ level: patterns[0].level, uses: patterns.flatMap((pattern) => usesOf.get(pattern)!) }))
    .sort((a, b) => b.uses.length - a.uses.length)
    .slice(0, MAX_STATEMENTS)
    .map(({ level, uses }) => {
      const byTrace = new Map<Digest, number[]>();
      for (const [digest, use] of uses) append(byTrace, digest, use);
      const sampleOf = (run: Sample): LogSample => {
        const own = byTrace.get(run.digest) ?? [];
        return { ...run, count: own.reduce((sum, use) => sum + logs.uses.count[use], 0), logUse: own[0] };
      };
      return { level, samples: bothSides((side) => runs[side].map(sampleOf)) };
    });
}
