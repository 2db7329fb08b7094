/**
 * Log statements that appeared or vanished under a handler. A caught exception or an early return shows in no span, but
 * the lines after it are no longer written.
 *
 * 1. Each line becomes a pattern as its trace arrives (`logDigests.ts`, `lineShape.ts`).
 * 2. Patterns are grouped into statements (`statements.ts`), and each trace of the handler is a sample (`logSamples.ts`).
 * 3. A statement changed if it is a rule on one side, and the other side breaks it.
 * 4. A caller's lines change with its callee's answer, so the deepest change is the cause (`deepest.ts`).
 */
import type { Level } from '../../logs/logLevels';
import { higherOf, MIN_SAMPLES, otherSide, sizeOf, type Change } from '../change';
import type { Digest } from '../digests';
import { Matched } from '../matched';
import { bothSides, SIDES, type Sides } from '../report';
import type { Comparison, Sample } from '../samples';
import type { Thresholds } from '../thresholds';
import { statementsIn, type LogSample, type Statement } from './logSamples';

/** For ranking: a line that was always logged and now never is counts as much as a time that grows elevenfold. */
const SHARE_FLOOR = 0.1;

const isLogged = ({ count }: Sample): boolean => count > 0;

/** Undefined unless one side has a rule, to log it hardly ever or nearly always, that the other side breaks. */
function ruleOf(share: Sides<number>, level: Level, limits: Thresholds): 'never' | 'always' | undefined {
  if (Math.min(share.before, share.after) <= limits.maxExceptions) return 'never';
  if (1 - share.before <= limits.maxExceptions) return 'always';
  // An ordinary line that was there at times and now always is may only be more fully collected.
  return level === 'error' && 1 - share.after <= limits.maxExceptions ? 'always' : undefined;
}

const sharesOf = (samples: Matched<LogSample>): Sides<number> => samples.mean((one) => Number(isLogged(one)));

function changeOf(operation: number, { level, samples: all }: Statement, limits: Thresholds): Change[] {
  let samples = new Matched(all);
  // Where a line is missing from only some traces, the handler's other lines must show that its log goes on.
  if (level !== 'error' && ruleOf(sharesOf(samples), level, limits) === 'always') {
    samples = new Matched(
      bothSides((side) => all[side].filter(({ digest }) => digest.logs?.logged.includes(operation))),
    );
  }
  const share = sharesOf(samples);
  const [rule, higher] = [ruleOf(share, level, limits), higherOf(share)];
  if (!rule || samples.size < MIN_SAMPLES || share.before === share.after) return [];
  const [less, more] = [share[otherSide(higher)], share[higher]];
  // A rare error matters as a rare failure does.
  const isErrorDoubled = level === 'error' && rule === 'never' && more >= less * limits.minShareRatio;
  const { logUse } = samples.items[higher].find(isLogged)!;
  return [
    {
      kind: higher === 'after' ? 'log-appeared' : 'log-vanished',
      operation,
      higher,
      surprise: samples.shareSurprise(isLogged),
      size: sizeOf(rule === 'never' ? share : bothSides((side) => 1 - share[side]), SHARE_FLOOR),
      isLarge: isErrorDoubled || more - less >= limits.maxExceptions * limits.minShareRatio,
      measure: { unit: 'share', label: 'share of traces', ...share },
      samples,
      valueOf: ({ count }) => count,
      cut: 0,
      statement: { level, use: logUse! },
    },
  ];
}

/** The traces in which the handler logged an error that it does not usually log. */
function troubledIn(statements: Statement[]): Set<Digest> {
  const isUnusual = ({ samples }: Statement): boolean =>
    SIDES.some((side) => samples[side].filter(isLogged).length * 2 < samples[side].length);
  const errors = statements.filter((one) => one.level === 'error' && isUnusual(one));
  const logged = errors.flatMap(({ samples }) => SIDES.flatMap((side) => samples[side].filter(isLogged)));
  return new Set(logged.map(({ digest }) => digest));
}

export function logChanges(comparison: Comparison, handler: number, limits: Thresholds): Change[] {
  const statements = statementsIn(comparison, handler);
  // After an error a handler stops early or takes another way. The error's own line tells that better.
  const troubled = troubledIn(statements);
  return statements.flatMap(({ level, samples }) => {
    const untroubled = bothSides((side) => samples[side].filter(({ digest }) => !troubled.has(digest)));
    return changeOf(handler, { level, samples: level === 'error' ? samples : untroubled }, limits);
  });
}
