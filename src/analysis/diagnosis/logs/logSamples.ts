import { append } from '../../cohort/dictionary';
import type { Level } from '../../logs/logLevels';
import { MIN_SAMPLES } from '../change';
import type { Digest } from '../digests';
import { bothSides, SIDES, type Sides } from '../report';
import type { Comparison, Sample } from '../samples';
import { missingLogs } from './coverage';
import type { Pattern } from './logDigests';
import { statementsOf } from './statements';

/** A trace that reached a handler. Its `count` is of the lines of one statement. */
export interface LogSample extends Sample {
  /** The entry of `LogDigests.uses` to show, if it has such a line. */
  logUse?: number;
}

export interface Statement {
  level: Level;
  samples: Sides<LogSample[]>;
}

/**
 * A statement must be in this share of the traces, and only the commonest are tested, or the time would be quadratic.
 */
const MIN_SHARE = 0.005;
const MAX_STATEMENTS = 200;

const isMost = <Item>(items: readonly Item[], holds: (item: Item) => boolean): boolean =>
  items.filter(holds).length * 2 > items.length;

/** The handler's traces whose lines say something: it did not fail, and the logs cover them. */
function runsOf(comparison: Comparison, handler: number): Sides<Sample[]> {
  const runs = bothSides((side) => comparison[side].of(handler).filter(({ errors }) => errors === 0));
  // Where routine lines are the rule, a trace without any line is outside the logs' period or their sample.
  const isChatty = SIDES.some((side) => isMost(runs[side], ({ digest }) => Boolean(digest.logs?.routine.length)));
  return isChatty ? bothSides((side) => runs[side].filter(({ digest }) => digest.logs?.logged.length)) : runs;
}

/** The statements that ran in some of a handler's traces but not in all, the commonest first. */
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

  const total = runs.before.length + runs.after.length;
  return statementsOf(seen)
    .map((patterns) => {
      const byTrace = new Map<Digest, number[]>();
      for (const pattern of patterns) for (const [digest, use] of usesOf.get(pattern)!) append(byTrace, digest, use);
      return { level: patterns[0].level, byTrace };
    })
    .filter(({ byTrace: { size } }) => size >= Math.max(MIN_SAMPLES, total * MIN_SHARE) && size < total)
    .sort((a, b) => b.byTrace.size - a.byTrace.size)
    .slice(0, MAX_STATEMENTS)
    .map(({ level, byTrace }) => {
      const sampleOf = ({ digest, kind, use, time, errors, failures }: Sample): LogSample => {
        const own = byTrace.get(digest);
        const count = own?.reduce((sum, one) => sum + logs.uses.count[one], 0) ?? 0;
        return { digest, kind, use, time, errors, failures, count, logUse: own?.[0] };
      };
      return { level, samples: bothSides((side) => runs[side].map(sampleOf)) };
    });
}
