/** Decides which service answers for each change, and ranks the services. */
import { pairKey } from '../cohort/dictionary';
import { groupBy } from '../common/lists';
import { isCallChange, isTimeChange, strengthOf, type Change } from './change';
import type { Operation } from './operations';
import type { Comparison } from './samples';

export interface Finding extends Change {
  significant: boolean;
}

export interface Blamed {
  service: string;
  /** The strongest first. */
  findings: Finding[];
}

/** Two links share a cause only if the lesser change is at least this share of the size of the other. */
const MIN_LIKE_SIZE = 1 / 3;
/** What is left of a change's strength if it is for the better, too small to matter, or explained further down. */
const DISCOUNT = 0.25;

/** The calls between services that both sides have, each pair once. */
export function linksOf({ source, before, after }: Comparison): Operation[] {
  const earlier = new Set(before.operations);
  const calls = after.operations.filter((one) => earlier.has(one)).map((one) => source.operations.all[one]);
  const links = calls.filter(({ callee }) => callee !== '');
  return groupBy(links, ({ service, callee }) => pairKey(service, callee)).map(([link]) => link);
}

/**
 * A link's time or failure may be the fault of either end, so the end whose other links changed too answers for it.
 * Without such a sign it is the callee, or the caller if the callee is not traced: one slow query is not a slow database.
 */
function blamer(comparison: Comparison, findings: Finding[]): (finding: Finding) => string {
  const operations = comparison.source.operations.all;
  const traced = new Set(comparison.operations.map((one) => operations[one].service));
  const links = linksOf(comparison);
  const onLinks = findings.filter((one) => !isCallChange(one) && operations[one.operation].callee !== '');
  return (finding) => {
    const { type, service: caller, callee } = operations[finding.operation];
    if (isCallChange(finding) || callee === '') return caller;
    if (type === 'queue') return callee;
    const like = onLinks
      .filter(({ kind, higher }) => kind === finding.kind && higher === finding.higher)
      .filter((other) => other === finding || (other.isLarge && other.size >= finding.size * MIN_LIKE_SIZE))
      .map((other) => operations[other.operation]);
    const changedAt = (end: string): number =>
      new Set(like.flatMap((link) => (link.service === end ? link.callee : link.callee === end ? link.service : [])))
        .size;
    const [atCaller, atCallee] = [changedAt(caller), changedAt(callee)];
    if (!traced.has(callee)) return atCallee > atCaller ? callee : caller;
    // A caller with many callees has a few that changed by coincidence.
    const callees = links.filter((link) => link.service === caller && traced.has(link.callee)).length;
    return atCaller > atCallee && atCaller * 2 >= callees ? caller : callee;
  };
}

/** A handler's calls change when something that it calls fails or answers differently. The deepest change is the cause. */
function explainer({ source, operations: present }: Comparison, findings: Finding[]): (finding: Finding) => boolean {
  const operations = source.operations.all;
  const causes = findings.filter((one) => one.significant && !isTimeChange(one));
  const changed = new Set(causes.map(({ operation }) => operations[operation].handler));
  const explained = new Set<number>();
  for (const one of causes) if (one.kind === 'failures') explained.add(operations[one.operation].handler);
  for (const { handler, target } of present.map((one) => operations[one])) {
    if (target !== undefined && target !== handler && changed.has(target)) explained.add(handler);
  }
  return (finding) => isCallChange(finding) && explained.has(operations[finding.operation].handler);
}

/** The likeliest cause first. */
export function rankServices(comparison: Comparison, findings: Finding[]): Blamed[] {
  const operations = comparison.source.operations.all;
  const [blame, isExplained] = [blamer(comparison, findings), explainer(comparison, findings)];
  const weightOf = (one: Finding): number => {
    const isBetter = !isCallChange(one) && one.higher === 'before';
    return strengthOf(one) * DISCOUNT ** [isBetter, !one.isLarge, isExplained(one)].filter(Boolean).length;
  };
  // Many operations move for one reason, so only the strongest of each sort, and of each link, adds to the score.
  const sortOf = (one: Finding): string => {
    const { service, callee } = operations[one.operation];
    return isCallChange(one) ? 'calls' : `${one.kind} ${pairKey(service, callee)}`;
  };
  const ranked = findings.toSorted(
    (a, b) => Number(b.significant) - Number(a.significant) || weightOf(b) - weightOf(a),
  );
  return groupBy(ranked, blame)
    .map((own) => {
      const counted = own.filter(({ significant }) => significant === own[0].significant);
      const score = groupBy(counted, sortOf).reduce((sum, [strongest]) => sum + weightOf(strongest), 0);
      return { service: blame(own[0]), findings: own, significant: own[0].significant, score };
    })
    .sort((a, b) => Number(b.significant) - Number(a.significant) || b.score - a.score);
}
