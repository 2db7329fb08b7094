import { currentKey } from '../../trace/renamedKeys';
import type { Nanoseconds } from '../../trace/time';
import { percentile } from '../statistics/statistics';
import type { Field } from './attributes';
import { append, pairKey } from './dictionary';
import type { Cohort, Operation, OperationUse } from './digest';
import { logChance } from './fisher';
import type { Split } from './selection';

/** Something that is true of a trace or not. A `value` without a service is one in any service. */
export type Trait =
  | { kind: 'value'; service?: string; key: string; value: string; ofEvent: boolean; absent?: boolean }
  | { kind: 'number'; service: string; key: string; least: number }
  | ({ kind: 'presence'; absent?: boolean } & Operation)
  | ({ kind: 'count'; least: number; usual: number } & Operation)
  | ({ kind: 'critical'; over: Nanoseconds; usual: Nanoseconds; typical: Nanoseconds } & Operation);

/** A trace, by its place in the split, and the span that shows the trait. */
export interface Holder {
  trace: number;
  span?: string;
}

export interface Candidate {
  trait: Trait;
  /** Ascending. */
  holders: Holder[];
  /** How many thresholds this one is the best of. */
  cuts: number;
  /** Between two candidates that pick out the same traces, the lower is the more likely to be the cause. */
  precedence: number;
}

/** Fewer traces make no pattern. This also rules out IDs and other values that are unique to a trace. */
export const MIN_HOLDERS = 3;

type Measured = Holder & { value: number };

const median = (values: number[]): number => percentile(Float64Array.from(values).sort(), 50);

function others({ digests }: Split, holders: Holder[]): Holder[] {
  const has = new Set(holders.map(({ trace }) => trace));
  return digests.flatMap((_, trace) => (has.has(trace) ? [] : { trace }));
}

/** An absence is listed only where the trait is the rule, so that rare values cost nothing. */
const isCommonInRest = ({ inGroup, restSize }: Split, holders: Holder[]): boolean =>
  holders.filter(({ trace }) => !inGroup[trace]).length * 2 >= restSize;

/**
 * The threshold that best divides the group from the rest. The lowest value is skipped: it would only say "present".
 */
function bestCut(split: Split, measured: Measured[]): { least: number; holders: Holder[]; cuts: number } | undefined {
  const sorted = measured.toSorted((a, b) => b.value - a.value);
  let [hits, cuts, least, best] = [0, 0, sorted[0].value, 0];
  for (let at = 0; at < sorted.length - 1; at++) {
    if (split.inGroup[sorted[at].trace]) hits++;
    if (sorted[at + 1].value === sorted[at].value) continue;
    cuts++;
    const chance = logChance(hits, split.groupSize, at + 1 - hits, split.restSize);
    if (chance < best) [best, least] = [chance, sorted[at].value];
  }
  if (cuts === 0) return undefined;
  // The best cut is always at a member of the group, so there are no more tries than members.
  return { least, holders: measured.filter(({ value }) => value >= least), cuts: Math.min(cuts, split.groupSize) };
}

/** Numbers that name something, or that restate when the trace ran or how long it took. */
const NO_QUANTITY =
  /^(u?u?id|pid|port|offset|seq|sequence|code|time|timestamp|ts|at|duration|latency|elapsed|[mnu]?s|millis|seconds)$/;

function isQuantity({ key, ofEvent }: Field): boolean {
  const words = key.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  return !ofEvent && !words.split(/[^a-z0-9]+/).some((word) => NO_QUANTITY.test(word));
}

const Precedence = { InAnyService: 0, InService: 1, OfEvent: 2, Threshold: 3, Absent: 4 };

export function* attributeCandidates({ attributes }: Cohort, split: Split): Generator<Candidate> {
  const [fields, values] = [attributes.fields.entries, attributes.values.entries];
  const byValue = new Map<number, Holder[]>();
  const byField = new Map<number, Measured[]>();
  split.digests.forEach((digest, trace) => {
    digest.values.forEach((id, at) => append(byValue, id, { trace, span: digest.valueSpans[at] }));
    for (const { field, value, span } of digest.numbers) append(byField, field, { trace, span, value });
  });
  // Within a rank, what is set nearer the root tends to be an input, and what is set deeper a consequence.
  const ranked = (rank: number, { depth }: Field): number => rank + depth / (depth + 1);
  const isComplete = !split.digests.some(({ isSampled }) => isSampled);

  const acrossServices = new Map<string, number[]>();
  for (const [id, holders] of byValue) {
    const field = fields[values[id].field];
    const { service, key, ofEvent } = field;
    if (!ofEvent) append(acrossServices, pairKey(currentKey(key), values[id].text), id);
    if (holders.length < MIN_HOLDERS) continue;
    const trait: Trait = { kind: 'value', service, key, value: values[id].text, ofEvent };
    yield { trait, holders, cuts: 1, precedence: ranked(ofEvent ? Precedence.OfEvent : Precedence.InService, field) };
    if (isComplete && !field.overflowed && isCommonInRest(split, holders)) {
      const precedence = ranked(Precedence.Absent, field);
      yield { trait: { ...trait, absent: true }, holders: others(split, holders), cuts: 1, precedence };
    }
  }

  for (const ids of acrossServices.values()) {
    if (ids.length < 2) continue;
    const fieldOf = (id: number): Field => fields[values[id].field];
    const deepestFirst = ids.sort((a, b) => fieldOf(b).depth - fieldOf(a).depth);
    const byTrace = new Map(deepestFirst.flatMap((id) => byValue.get(id)!).map((holder) => [holder.trace, holder]));
    const field = fieldOf(deepestFirst.at(-1)!);
    yield {
      trait: { kind: 'value', key: field.key, value: values[ids[0]].text, ofEvent: false },
      holders: [...byTrace.values()].sort((a, b) => a.trace - b.trace),
      cuts: 1,
      precedence: ranked(Precedence.InAnyService, field),
    };
  }

  for (const [id, measured] of byField) {
    const field = fields[id];
    const cut = field.distinctValues > 2 && isQuantity(field) ? bestCut(split, measured) : undefined;
    if (!cut) continue;
    const trait: Trait = { kind: 'number', service: field.service, key: field.key, least: cut.least };
    yield { trait, ...cut, precedence: ranked(Precedence.Threshold, field) };
  }
}

type Use = Omit<OperationUse, 'operation' | 'durations'> & { trace: number };

/** Fewer traces give no usable estimate of an operation's ordinary spread. */
const MIN_FOR_SPREAD = 5;
/**
 * A time is unusual beyond this many standard deviations, on a logarithmic scale. Ordinary times rarely get that far.
 */
const FAR_OUT = 3.5;

/**
 * A trace's time is the sum of its critical times, so slow traces always have more of some, cause or no cause. Time
 * therefore counts only beyond the operation's ordinary spread. That is measured from the median downward, since
 * choosing traces by duration cuts the upper side off.
 */
function unusualTime(split: Split, uses: Use[], gap: Nanoseconds): { over: number; usual: number } | undefined {
  const logTimes = (ofGroup: boolean): Float64Array =>
    Float64Array.from(
      uses.filter(({ trace }) => split.inGroup[trace] === ofGroup),
      // With self time, an operation that is usually off the path has a spread too.
      ({ self, critical }) => Math.log(Math.max(self, critical, 1)),
    ).sort();
  const rest = logTimes(false);
  if (rest.length < MIN_FOR_SPREAD) return undefined;
  const larger = split.groupSize > split.restSize ? [rest, logTimes(true)] : [rest];
  const spreads = larger.map((logs) => (logs.length > 0 ? percentile(logs, 50) - percentile(logs, 16) : 0));
  // A spread from few traces may well be too narrow.
  const spread = Math.max(...spreads) * (1 + 2 / Math.sqrt(rest.length));
  const usual = Math.exp(percentile(rest, 50));
  return { usual, over: Math.max(usual * Math.exp(FAR_OUT * spread), usual * 1.5, usual + gap / 10) };
}

export function* operationCandidates(cohort: Cohort, split: Split): Generator<Candidate> {
  const { digests, inGroup } = split;
  const byOperation = new Map<number, Use[]>();
  digests.forEach(({ operations }, trace) => {
    for (const { operation, span, count, critical, self } of operations) {
      append(byOperation, operation, { trace, span, count, critical, self });
    }
  });
  const [groupTime, restTime] = [true, false].map((side) =>
    median(digests.filter((_, trace) => inGroup[trace] === side).map(({ duration }) => duration)),
  );
  const isComplete = !digests.some(({ isSampled }) => isSampled);

  for (const [id, uses] of byOperation) {
    if (uses.length < MIN_HOLDERS) continue;
    const operation = cohort.operations.entries[id];
    const inRest = uses.filter(({ trace }) => !inGroup[trace]);
    // Of operations that come together, the one that costs the most goes first.
    const cheapness = 1 / (2 + uses.reduce((sum, { trace, critical }) => sum + (inGroup[trace] ? critical : 0), 0));
    yield { trait: { kind: 'presence', ...operation }, holders: uses, cuts: 1, precedence: cheapness };
    if (isComplete && isCommonInRest(split, uses)) {
      const trait: Trait = { kind: 'presence', ...operation, absent: true };
      yield { trait, holders: others(split, uses), cuts: 1, precedence: Precedence.Absent };
    }
    const cut = bestCut(
      split,
      uses.map(({ trace, span, count }) => ({ trace, span, value: count })),
    );
    if (cut) {
      const usual = inRest.length > 0 ? median(inRest.map(({ count }) => count)) : 0;
      yield { trait: { kind: 'count', ...operation, least: cut.least, usual }, ...cut, precedence: 1 + cheapness };
    }
    const time = unusualTime(split, uses, Math.abs(groupTime - restTime));
    const holders = time ? uses.filter(({ critical }) => critical > time.over) : [];
    if (time && holders.length > 0) {
      const typical = median(holders.map(({ critical }) => critical));
      yield {
        trait: { kind: 'critical', ...operation, ...time, typical },
        holders,
        cuts: 1,
        precedence: 2 + cheapness,
      };
    }
  }
}
