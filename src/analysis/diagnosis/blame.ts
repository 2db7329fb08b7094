/** Decides which service answers for each change, and ranks the services. */
import { pairKey } from '../cohort/dictionary';
import { groupBy } from '../common/lists';
import { isCallChange, isLogChange, isTimeChange, strengthOf, type Change } from './change';
import { explainedByLogs } from './logs/deepest';
import type { Operation } from './operations';
import type { Comparison } from './samples';

export interface Finding extends Change {
  significant: boolean;
}

export interface BlamedService {
  service: string;
  /** The strongest first. */
  findings: Finding[];
}

/**
 * Two links share a cause only if the smaller change is at least this share of the larger. One fault, such as a slow
 * network, moves its links by similar amounts.
 */
const MIN_LIKE_SIZE = 1 / 3;
/**
 * A change's strength is multiplied by this for each of: it is an improvement, it is too small to matter, or a change
 * further down explains it. It then ranks below a comparable change, but can still lead if there is no other.
 */
const DISCOUNT = 0.25;

/** The calls between services that both sides have, each pair once. */
export function linksOf({ source, before, after }: Comparison): Operation[] {
  const earlier = new Set(before.operations);
  const calls = after.operations.filter((one) => earlier.has(one)).map((one) => source.operations.all[one]);
  const links = calls.filter(({ callee }) => callee !== '');
  return groupBy(links, ({ service, callee }) => pairKey(service, callee)).map(([link]) => link);
}

/** Parameters have other names in a client's URL than in the server's route. */
const routeOf = (name: string): string => name.replace(/\{\w*\}/g, '{}');

/** A call that got no answer names only a host. It was meant for the service of that name, or that answers its route. */
function intendedCallee(call: Operation, answered: Operation[], traced: Set<string>): string {
  if (call.type !== 'peer' || traced.has(call.callee)) return call.callee;
  const [hostName] = call.callee.split(/[.:]/, 1);
  if (traced.has(hostName)) return hostName;
  const like = answered.filter(
    ({ handler, name }) => handler === call.handler && name.includes('/') && routeOf(name) === routeOf(call.name),
  );
  return like.length === 1 ? like[0].callee : call.callee;
}

/**
 * A link's time or failure may be the fault of either end, so the end whose other links changed too is blamed. Without
 * such a sign it is the callee, or the caller if the callee is not traced: one slow query is not a slow database.
 */
function blamer(comparison: Comparison, findings: Finding[]): (finding: Finding) => string {
  const operations = comparison.source.operations.all;
  const traced = new Set(comparison.operations.map((one) => operations[one].service));
  const links = linksOf(comparison);
  const answered = comparison.operations.map((one) => operations[one]).filter(({ type }) => type === 'link');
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
    const meant =
      finding.kind === 'failures' ? intendedCallee(operations[finding.operation], answered, traced) : callee;
    if (!traced.has(meant)) return atCallee > atCaller ? callee : caller;
    // A caller with many callees has a few that changed by coincidence.
    const callees = links.filter((link) => link.service === caller && traced.has(link.callee)).length;
    return atCaller > atCallee && atCaller * 2 >= callees ? caller : meant;
  };
}

/**
 * Returns a test of whether `causes` explain a change in a handler's calls: failures in that handler changed, or one of
 * the causes is in a handler that it calls.
 */
function explainer({ source, operations: present }: Comparison, causes: Finding[]): (finding: Finding) => boolean {
  const operations = source.operations.all;
  const handlerOf = ({ operation }: Finding): number => operations[operation].handler;
  const changed = new Set(causes.map(handlerOf));
  const explained = new Set(causes.filter(({ kind }) => kind === 'failures').map(handlerOf));
  for (const { handler, target } of present.map((one) => operations[one])) {
    if (target !== undefined && target !== handler && changed.has(target)) explained.add(handler);
  }
  return (finding) => isCallChange(finding) && explained.has(handlerOf(finding));
}

/** The likeliest cause first. */
export function rankServices(comparison: Comparison, all: Finding[]): BlamedService[] {
  const operations = comparison.source.operations.all;
  // A handler's calls change when something that it calls fails or answers differently: the deepest change is the
  // cause. Calls that it leaves out after a failure are no finding at all.
  const causes = all.filter((one) => one.significant && !isTimeChange(one) && !isLogChange(one));
  const [followsCalls, followLogs] = [explainer(comparison, causes), explainedByLogs(comparison, all)];
  const isExplained = (one: Finding): boolean => followLogs.has(one) || (!isLogChange(one) && followsCalls(one));
  const followsFailure = explainer(
    comparison,
    causes.filter(({ kind, higher }) => kind === 'failures' && higher === 'after'),
  );
  const findings = all.filter((one) => !(one.higher === 'before' && followsFailure(one)));
  const blame = blamer(comparison, findings);
  const weightOf = (one: Finding): number => {
    const isBetter = (!isCallChange(one) || one.statement?.level === 'error') && one.higher === 'before';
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
