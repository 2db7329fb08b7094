/** A handler's lines and calls change when something below it answers differently. Then the change below is the cause. */
import { append } from '../../cohort/dictionary';
import type { Finding } from '../blame';
import { isLogChange, isTimeChange } from '../change';
import type { Digest } from '../digests';
import type { Comparison } from '../samples';

/** The traces of the second side that show a change. */
const tracesShowing = ({ samples, valueOf, cut, higher }: Finding): Digest[] =>
  samples.items.after.flatMap((sample) => (valueOf(sample) > cut === (higher === 'after') ? sample.digest : []));

/** Gives the handlers that a handler calls, however indirectly. */
function calleeFinder({ source, operations }: Comparison): (handler: number) => Set<number> {
  const callees = new Map<number, number[]>();
  for (const { handler, target } of operations.map((one) => source.operations.all[one])) {
    if (target !== undefined) append(callees, handler, target);
  }
  return (handler) => {
    const below = new Set(callees.get(handler));
    // A set's loop also visits what is added to it on the way.
    for (const callee of below) for (const next of callees.get(callee) ?? []) below.add(next);
    return below;
  };
}

/**
 * The findings that a finding in a callee explains, in most of their traces. At least one of the two is a log change.
 */
export function explainedByLogs(comparison: Comparison, findings: Finding[]): Set<Finding> {
  if (!findings.some(isLogChange)) return new Set();
  const handlerOf = ({ operation }: Finding): number => comparison.source.operations.all[operation].handler;
  const calleesOf = calleeFinder(comparison);
  const candidates = findings
    .filter((one) => !isTimeChange(one))
    .map((finding) => ({ finding, below: calleesOf(handlerOf(finding)), traces: new Set(tracesShowing(finding)) }));
  type Candidate = (typeof candidates)[number];
  const follows = (effect: Candidate, cause: Candidate): boolean =>
    (isLogChange(effect.finding) || isLogChange(cause.finding)) &&
    cause.finding.isLarge &&
    (cause.finding.significant || !effect.finding.significant) &&
    effect.below.has(handlerOf(cause.finding)) &&
    // Of handlers that call each other, neither is the deeper.
    !cause.below.has(handlerOf(effect.finding)) &&
    [...effect.traces].filter((trace) => cause.traces.has(trace)).length * 2 > effect.traces.size;
  return new Set(
    candidates.flatMap((effect) => (candidates.some((cause) => follows(effect, cause)) ? effect.finding : [])),
  );
}
