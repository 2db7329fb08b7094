/**
 * Proposes when things changed. Each operation's times, failures, counts and log lines are a series over time, and the stretch in
 * which a series is furthest from its usual level is a candidate. The clearest are tested as a diagnosis would, and the
 * strongest change wins, so a proposal always leads to a suspect.
 */
import { groupBy } from '../common/lists';
import { unpaced, type Pace } from '../common/pacing';
import { MIN_SIGNIFICANT_SAMPLES, strengthOf } from './change';
import { findChanges, MIN_TRACES_TO_CLEAR } from './diagnose';
import type { Digest, Digests } from './digests';
import { statementsIn } from './logs/logSamples';
import { comparisonOf, timePerCall, type Sample } from './samples';
import { splitDigests, type TimeSplit } from './split';
import { THRESHOLDS } from './thresholds';

/** Testing a candidate costs a pass over the traces. */
const MAX_CANDIDATES = 12;
/** The score is about the square of a z-score, so a candidate must differ by four standard errors to be tested. */
const MIN_SCORE = 16;
/** Traces that ran together share a pause, so a range with fewer samples than this is a hiccup. */
const MIN_RANGE_SAMPLES = 20;
/** The best of many moments looks clearer than one chosen in advance, so the false alarm rate is divided by this. */
const SEARCH_PENALTY = 100;
/** A range has one more end to fit to chance, so it must explain this many times what a moment does. */
const MIN_RANGE_GAIN = 1.5;

interface Candidate {
  split: TimeSplit;
  score: number;
}

/** `samples` are in time order. */
function bestSplit<Item extends Sample>(samples: Item[], valueOf: (sample: Item) => number): Candidate[] {
  const { length } = samples;
  const values = samples.map(valueOf);
  if (values.every((value) => value === values[0])) return [];
  const totals = new Map<number, { sum: number; count: number }>();
  samples.forEach(({ kind }, at) => {
    if (!totals.has(kind)) totals.set(kind, { sum: 0, count: 0 });
    const total = totals.get(kind)!;
    total.sum += values[at];
    total.count++;
  });
  const sums = new Float64Array(length + 1);
  let squares = 0;
  samples.forEach(({ kind }, at) => {
    const { sum, count } = totals.get(kind)!;
    const deviation = values[at] - sum / count;
    sums[at + 1] = sums[at] + deviation;
    squares += deviation ** 2;
  });
  // Rounding leaves a constant series a little variance.
  if (squares < 1e-9) return [];

  /** The variance that is explained by giving the samples from `from` up to `to` a level of their own. */
  const explained = (from: number, to: number): number => {
    const [inside, outside] = [to - from, length - (to - from)];
    if (Math.min(inside, outside) < MIN_SIGNIFICANT_SAMPLES) return 0;
    return ((sums[to] - sums[from]) ** 2 * length) / (inside * outside);
  };
  const best = (score: (at: number) => number): number => {
    let [top, topScore] = [0, score(0)];
    for (let at = 1; at <= length; at++) if (score(at) > topScore) [top, topScore] = [at, score(at)];
    return top;
  };
  const moment = best((at) => explained(at, length));
  // A stretch at another level runs between the lowest and the highest of the running sums.
  const [from, to] = [best((at) => sums[at]), best((at) => -sums[at])].sort((a, b) => a - b);
  const isRange =
    from > 0 &&
    to < length &&
    to - from >= MIN_RANGE_SAMPLES &&
    explained(from, to) > explained(moment, length) * MIN_RANGE_GAIN;
  const share = (isRange ? explained(from, to) : explained(moment, length)) / squares;
  // The likelihood ratio, by which a clean step in a rare operation competes with a faint one in a busy operation.
  const score = -length * Math.log(Math.max(1e-9, 1 - share));
  const timeAt = (at: number): number => samples[at].digest.start;
  if (score < MIN_SCORE) return [];
  return [
    {
      score,
      split: isRange ? { by: 'range', start: timeAt(from), end: timeAt(to) } : { by: 'moment', at: timeAt(moment) },
    },
  ];
}

/** A moment, or a range if things changed back. Undefined if no time divides the traces into sides that differ. */
export async function proposeSplit(
  source: Digests,
  digests: readonly Digest[],
  pace: Pace = unpaced,
): Promise<TimeSplit | undefined> {
  if (digests.length < 2 * MIN_TRACES_TO_CLEAR) return undefined;
  const inOrder = digests.toSorted((a, b) => a.start - b.start);
  const whole = comparisonOf(source, { before: [], after: inOrder });
  const { after: all, operations } = whole;
  const candidates: (Candidate & { operation: number })[] = [];
  for (const [at, operation] of operations.entries()) {
    await pace(at, operations.length);
    const inHandler = all.inHandler(operation);
    const found = [
      ...bestSplit(all.of(operation), (sample) => Math.log(timePerCall(sample) + THRESHOLDS.timeFloor)),
      ...bestSplit(inHandler, ({ failures }) => Math.sign(failures)),
      ...bestSplit(inHandler, ({ count, runs }) => Math.log1p(count / runs.count)),
      ...statementsIn(whole, operation).flatMap(({ samples }) =>
        bestSplit(samples.after, ({ count }) => Math.sign(count)),
      ),
    ];
    for (const candidate of found) candidates.push({ ...candidate, operation });
  }

  const limits = { ...THRESHOLDS, falseAlarms: THRESHOLDS.falseAlarms / SEARCH_PENALTY };
  const distinct = groupBy(
    candidates.sort((a, b) => b.score - a.score),
    ({ split }) => JSON.stringify(split),
  );
  let best: Candidate | undefined;
  for (const alike of distinct.slice(0, MAX_CANDIDATES)) {
    const [{ split }] = alike;
    const moved = [...new Set(alike.map(({ operation }) => operation))];
    const sides = splitDigests(source, inOrder, split);
    if (Math.min(sides.before.length, sides.after.length) < MIN_TRACES_TO_CLEAR) continue;
    const findings = await findChanges(comparisonOf(source, sides), pace, limits, moved);
    const score = findings.reduce((most, one) => (one.significant ? Math.max(most, strengthOf(one)) : most), 0);
    if (score > (best?.score ?? 0)) best = { split, score };
  }
  return best?.split;
}
