/**
 * Says what changed between two sets of traces, the sides, and in which service.
 *
 * 1. Each trace becomes a digest as it arrives (`digests.ts`): for each operation (`operations.ts`) its count, its own
 *    time and the failures that began there. A call's time outside its callee belongs to the link between the two
 *    services, so no time is counted twice.
 * 2. Each operation is compared with itself on the other side (`timeChanges.ts`, `failureChanges.ts`, `callChanges.ts`,
 *    `logs/`). A trace is one sample, and is compared only with traces of the same kind of request (`requestKinds.ts`,
 *    `matched.ts`).
 * 3. A change is significant if it is both beyond chance and large enough to matter (`thresholds.ts`). One that falls a
 *    little short is a lead. Chance is given as surprise: -log10 of the p-value, so 3 is one in a thousand.
 * 4. Each change is put down to one service, and the services are ranked (`blame.ts`).
 *
 *     web → cart     3ms → 210ms in transit      Three links changed, and cart is at one end of each. web's
 *     pay → cart     4ms → 205ms in transit      link to search did not. So cart is the one suspect, although
 *     cart → stock   2ms → 190ms in transit      none of its own spans is slower, and web and pay wait longest.
 *     web → search   3ms → 3ms
 *
 * `split.ts` and `moment.ts` make the two sets out of one.
 */
import { pairKey } from '../cohort/dictionary';
import { groupBy, largest } from '../common/lists';
import { unpaced, type Pace } from '../common/pacing';
import { shortened } from '../common/wording';
import { rankServices, type BlamedService, type Finding } from './blame';
import { callChanges } from './callChanges';
import { MIN_SIGNIFICANT_SAMPLES, strengthOf, type Change } from './change';
import { costOf } from './cost';
import type { Digest, Digests } from './digests';
import { evidenceOf, isWorse } from './evidence';
import { failureChanges } from './failureChanges';
import { logChanges } from './logs/logChanges';
import { Matched } from './matched';
import { notesOf } from './notes';
import { bothSides, SIDES, type ChangedLink, type Diagnosis, type Sides, type Suspect, type Verdict } from './report';
import { comparisonOf, type Comparison } from './samples';
import { BEFORE_AND_AFTER } from './sideWords';
import { THRESHOLDS, type Thresholds } from './thresholds';
import { slowerRequests, timeChanges } from './timeChanges';
import { suspectTitle, titleOf } from './titles';

/** With fewer traces on a side, one cold start can pass for a change. */
const MIN_TRACES_TO_COMPARE = 5;
/** With fewer, even a gross change can pass for chance, so finding none says nothing. */
export const MIN_TRACES_TO_CLEAR = 10;

// These keep a report short enough to read. They do not affect the verdict or the order.
const MAX_SUSPECTS = 10;
const MAX_LEADS = 3;
const MAX_EVIDENCE = 5;

/** For each operation, its strongest change in each of time, failures, calls and logs. */
export async function findChanges(
  comparison: Comparison,
  pace: Pace,
  limits = THRESHOLDS,
  operations = comparison.operations,
): Promise<Finding[]> {
  // The Bonferroni correction: the more operations are tested, the more surprise each needs.
  const needed = Math.log10(comparison.operations.length / limits.falseAlarms);
  // A few operations can have many log statements.
  const neededOfLogs = Math.max(
    needed,
    Math.log10(comparison.source.logs.patterns.entries.length / limits.falseAlarms),
  );
  const isBeyondChance = ({ surprise, samples, statement }: Change): boolean =>
    surprise >= (statement ? neededOfLogs : needed) && samples.size >= MIN_SIGNIFICANT_SAMPLES;
  const isLead = (change: Change): boolean =>
    change.isLarge || change.size >= Math.log(limits.minTimeRatio)
      ? change.surprise >= limits.minLeadSurprise
      : isBeyondChance(change);
  const findings: Finding[] = [];
  const keepBest = (changes: Change[]): void => {
    const leads = changes
      .filter(isLead)
      .map((change) => ({ ...change, significant: change.isLarge && isBeyondChance(change) }));
    const significant = leads.filter((lead) => lead.significant);
    if (leads.length > 0) findings.push(largest(significant.length > 0 ? significant : leads, strengthOf));
  };
  for (const [at, operation] of operations.entries()) {
    await pace(at, operations.length);
    for (const find of [timeChanges, failureChanges, callChanges, logChanges])
      keepBest(find(comparison, operation, limits));
  }
  if (findings.some(({ significant }) => significant)) return findings;
  // Requests can be much slower although no one operation adds much. Then all that moved with them counts.
  const side = slowerRequests(comparison, needed, limits);
  const movedAlong = (one: Finding): boolean =>
    one.measure.unit === 'time' &&
    isBeyondChance(one) &&
    one.size >= Math.log(limits.minRequestRatio) &&
    one.samples.items.after.some(({ kind }) => side.get(kind) === one.higher);
  return findings.map((one) => (movedAlong(one) ? { ...one, isLarge: true, significant: true } : one));
}

function suspectOf(comparison: Comparison, blamed: BlamedService, limits: Thresholds): Suspect {
  const { service } = blamed;
  const [{ significant }] = blamed.findings;
  const findings = blamed.findings.filter((finding) => finding.significant === significant);
  // Operations that differ only in their handler would read as the same line twice.
  const operationOf = ({ kind, operation }: Finding): string => {
    const { service, callee, name } = comparison.source.operations.all[operation];
    return JSON.stringify([kind, service, callee, name]);
  };
  const shown = groupBy(findings, operationOf).slice(0, significant ? MAX_EVIDENCE : 1);
  return {
    service,
    title: suspectTitle(comparison, blamed),
    worse: findings.some((finding) => isWorse(finding, limits)),
    significant,
    evidence: shown.map(([finding]) => evidenceOf(comparison, finding, service, limits)),
    moreEvidence: significant ? findings.length - shown.length : 0,
    cost: costOf(comparison, significant ? findings : findings.slice(0, 1)),
  };
}

function changedLinks(comparison: Comparison, ranked: BlamedService[], limits: Thresholds): ChangedLink[] {
  const links = ranked.flatMap(({ findings }) =>
    findings.flatMap((finding) => {
      const { service: from, callee: to } = comparison.source.operations.all[finding.operation];
      return finding.significant && to !== '' ? { from, to, finding } : [];
    }),
  );
  return groupBy(links, ({ from, to }) => pairKey(from, to)).map(([{ from, to, finding }]) => {
    const { kind, measure } = finding;
    return { from, to, kind, title: titleOf(comparison, finding), measure, worse: isWorse(finding, limits) };
  });
}

function summaryOf(
  { words }: Comparison,
  verdict: Verdict,
  suspects: Suspect[],
  traces: Sides<number>,
  compared: Sides<number>,
): string {
  const counts = (of: Sides<number>): string => SIDES.map((side) => words.count(of[side], side)).join(' and ');
  if (verdict === 'nothing-changed') {
    const lead = suspects.at(0)?.evidence[0].traces;
    const isRare = lead && Math.min(lead.before, lead.after) < MIN_TRACES_TO_CLEAR;
    const caveat =
      (SIDES.some((side) => compared[side] * 2 < traces[side])
        ? ' Most traces of one side are of requests that the other side lacks.'
        : '') + (isRare ? ` A lead in ${shortened(suspects[0].service)} has too few traces to judge.` : '');
    return `Nothing ${words.isChange ? 'changed' : 'differs'} beyond ordinary variation, judging by ${counts(compared)}.${caveat}`;
  }
  if (verdict === 'too-few-traces') {
    const ofLike = Math.min(traces.before, traces.after) >= MIN_TRACES_TO_CLEAR;
    const have = ofLike ? `${counts(compared)} are of requests that both sides have` : counts(traces);
    return `Too few traces to tell: ${have}. Each side needs ${MIN_TRACES_TO_CLEAR}.`;
  }
  const [{ service, title, worse }] = suspects;
  return `${shortened(service)} ${words.verdict(worse)}. ${title}.`;
}

export async function diagnose(
  source: Digests,
  sides: Sides<readonly Digest[]>,
  pace: Pace = unpaced,
  limits = THRESHOLDS,
  words = BEFORE_AND_AFTER,
): Promise<Diagnosis> {
  const comparison = comparisonOf(source, sides, words);
  const compared = new Matched(bothSides((side) => comparison[side].requests));
  const findings = compared.size >= MIN_TRACES_TO_COMPARE ? await findChanges(comparison, pace, limits) : [];
  const ranked = rankServices(comparison, findings);
  const clear = ranked.filter(({ findings: [first] }) => first.significant);
  const changed = clear.length > 0;
  const suspects: Suspect[] = [];
  for (const blamed of ranked.slice(0, Math.max(MAX_LEADS, Math.min(clear.length, MAX_SUSPECTS)))) {
    await pace(1, 1);
    suspects.push(suspectOf(comparison, blamed, limits));
  }

  const verdict = changed ? 'changed' : compared.size < MIN_TRACES_TO_CLEAR ? 'too-few-traces' : 'nothing-changed';
  const traces = bothSides((side) => sides[side].length);
  const services = clear.map(({ service, findings }, at) => ({
    service,
    rank: at + 1,
    worse: findings.some((finding) => finding.significant && isWorse(finding, limits)),
  }));
  return {
    verdict,
    changed,
    worse: services.some(({ worse }) => worse),
    summary: summaryOf(
      comparison,
      verdict,
      suspects,
      traces,
      bothSides((side) => compared.items[side].length),
    ),
    traces,
    suspects,
    map: { services, links: changedLinks(comparison, clear, limits) },
    notes: notesOf(comparison, compared),
  };
}
