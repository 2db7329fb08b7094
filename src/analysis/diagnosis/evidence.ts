/** Turns a finding into what a person can check: its numbers, its two distributions and an example of each. */
import { binOf, binsOf, type Bins } from '../cohort/bins';
import type { Example } from '../cohort/digest';
import { groupBy, largest } from '../common/lists';
import type { Finding } from './blame';
import { isCallChange, isTimeChange, type Change } from './change';
import { concentrationOf } from './concentration';
import { exampleSpanOf, lineOf } from './logs/logEvidence';
import { bothSides, SIDES, type Distribution, type Evidence, type Sides } from './report';
import type { Comparison, Sample } from './samples';
import type { Thresholds } from './thresholds';
import { titleOf } from './titles';

/** More bars would be too thin in a small histogram. */
const MAX_COUNT_BINS = 40;

function countBins(most: number): Bins {
  const step = Math.ceil((most + 1) / MAX_COUNT_BINS);
  return { edges: Array.from({ length: Math.floor(most / step) + 2 }, (_, at) => at * step), isLog: false };
}

function axisLabel({ source }: Comparison, { kind, operation }: Change): string {
  if (kind === 'own-time') return 'own time';
  if (kind === 'failures') return 'failures in a trace';
  if (kind === 'log-appeared' || kind === 'log-vanished') return 'the number of such lines';
  if (kind !== 'link-time') return 'calls in a run of the handler';
  const { type } = source.operations.all[operation];
  return type === 'link' ? 'time in transit' : type === 'queue' ? 'wait in the queue' : 'time of a call';
}

function distributionOf(comparison: Comparison, change: Change): Distribution {
  const values = bothSides((side) => change.samples.items[side].map(change.valueOf));
  const all = Float64Array.from([...values.before, ...values.after]).sort();
  const unit = isTimeChange(change) ? 'time' : 'count';
  const bins = unit === 'time' ? binsOf(all) : countBins(all.at(-1)!);
  const counts = bothSides(() => bins.edges.slice(1).fill(0));
  for (const side of SIDES) for (const value of values[side]) counts[side][binOf(bins, value)]++;
  return { unit, label: axisLabel(comparison, change), ...bins, ...counts };
}

/**
 * For each side, the median of its typical samples, from the kind of request that has the most such samples on both.
 */
function examplesOf({ samples, valueOf, cut, higher }: Change): Sides<Sample> {
  const typical = bothSides((side) => {
    const like = samples.items[side].filter((sample) => valueOf(sample) > cut === (side === higher));
    const byKind = groupBy(like.length > 0 ? like : samples.items[side], ({ kind }) => kind);
    return new Map(byKind.map((ofKind) => [ofKind[0].kind, ofKind]));
  });
  const pairs = (kind: number): number => Math.min(...SIDES.map((side) => typical[side].get(kind)?.length ?? 0));
  const kind = largest([...typical.after.keys()], pairs);
  return bothSides((side) => {
    const candidates = typical[side].get(kind) ?? [...typical[side].values()][0];
    // The median by value, and among equal values by duration. Only those few are sorted as objects.
    const values = new Float64Array(candidates.map(valueOf)).sort();
    const middle = candidates.length >> 1;
    const equal = candidates.filter((sample) => valueOf(sample) === values[middle]);
    return equal.sort((a, b) => a.digest.duration - b.digest.duration)[middle - values.indexOf(values[middle])];
  });
}

function reasonOf({ source }: Comparison, { kind, samples, higher }: Change): string | undefined {
  const reasons =
    kind === 'failures'
      ? samples.items[higher].flatMap(({ use, failures }) => (failures > 0 && source.reasons.get(use)) || [])
      : [];
  // Messages differ in their numbers.
  const alike = groupBy(reasons, (reason) => reason.replace(/\d+/g, ''));
  return alike.length > 0 ? largest(alike, ({ length }) => length)[0] : undefined;
}

/** More calls are worse only if the requests are slower for it, since a new step may stand in for an old one. */
export function isWorse(change: Change, limits: Thresholds): boolean {
  if (change.higher === 'before') return false;
  if (change.statement) return change.statement.level === 'error';
  if (!isCallChange(change)) return true;
  const { before, after } = change.samples.quantiles(({ digest }) => digest.duration)(0.5);
  const isSlower = after - before >= Math.max(limits.minAddedTime, before * limits.minRequestShare);
  return change.kind === 'call-count' || isSlower;
}

export function evidenceOf(comparison: Comparison, finding: Finding, suspect: string, limits: Thresholds): Evidence {
  const { service, name, callee } = comparison.source.operations.all[finding.operation];
  const { kind, significant, measure, samples } = finding;
  const examples = examplesOf(finding);
  return {
    kind,
    title: titleOf(comparison, finding),
    service,
    operation: name,
    callee: callee || undefined,
    worse: isWorse(finding, limits),
    significant,
    measure,
    traces: bothSides((side) => samples.items[side].length),
    distribution: distributionOf(comparison, finding),
    examples: bothSides((side): Example => {
      const { traceId, duration } = examples[side].digest;
      return { traceId, duration, span: exampleSpanOf(comparison.source, examples[side]) };
    }),
    reason: reasonOf(comparison, finding),
    line: lineOf(comparison.source, finding, examples[finding.higher]),
    concentration: significant ? concentrationOf(comparison, finding, suspect) : undefined,
  };
}
