import type { Trace } from '../../trace/buildTrace';
import { childrenOf, Flag, hasFlag, NO_SPAN, spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatCount } from '../../trace/wording';
import { criticalPathOf } from '../criticalPath/cachedPath';
import { unpaced, type Pace } from '../pacing';
import { clockSkew } from './clockSkew';
import { criticalPathTime } from './criticalTime';
import { errors } from './errors';
import type { Candidate, Finder, Finding, Severity, Survey } from './finding';
import { gaps } from './gaps';
import { missingSpans } from './missingSpans';
import { findOperations, largest } from './operations';
import { retries } from './retries';
import { findRetries } from './retryChains';
import { serialCalls } from './serialCalls';

const FINDERS: Finder[] = [criticalPathTime, errors, serialCalls, retries, gaps, clockSkew, missingSpans];

/** Beyond this, a finder's last line stands for all the rest. */
const MOST_LINES_PER_FINDER = 4;
const MOST_TITLES_OF_REST = 5;

const SEVERITIES: Severity[] = ['error', 'warning', 'info'];

function byRank(a: Candidate, b: Candidate): number {
  const tier = ({ kind, severity }: Candidate): number =>
    kind === 'critical-path' ? -1 : SEVERITIES.indexOf(severity);
  return tier(a) - tier(b) || b.time - a.time;
}

function withRestMerged(candidates: Candidate[], others: string): Candidate[] {
  if (candidates.length <= MOST_LINES_PER_FINDER) return candidates;
  const rest = candidates.sort(byRank).splice(MOST_LINES_PER_FINDER - 1);
  const titles = rest.slice(0, MOST_TITLES_OF_REST).map((candidate) => candidate.describe().title);
  if (rest.length > titles.length) titles.push(`and ${formatCount(rest.length - titles.length)} more`);
  const describe: Candidate['describe'] = () => ({
    title: `${formatCount(rest.length)} more ${others}`,
    evidence: titles,
  });
  return [...candidates, { ...rest[0], spans: rest.flatMap(({ spans }) => spans), describe }];
}

/** The longest true root, or else the longest orphan. */
export function requestRoot(table: SpanTable): SpanIndex {
  const roots = childrenOf(table, NO_SPAN);
  const trueRoots = roots.filter((root) => !hasFlag(table, root, Flag.MissingParent));
  return largest(trueRoots.length > 0 ? trueRoots : roots, (root) => table.duration[root]);
}

async function examine(trace: Trace, pace: Pace): Promise<Finding[]> {
  const { table } = trace;
  const stages = FINDERS.length + 2;
  // A stage makes several passes, so progress counts whole stages in order never to go back.
  const paceAt = (stage: number) => (): ReturnType<Pace> => pace(stage, stages);
  const operations = await findOperations(table, paceAt(0));
  const retries = await findRetries(trace, operations, paceAt(1));
  const survey: Survey = {
    trace,
    table,
    path: criticalPathOf(table),
    root: requestRoot(table),
    operations,
    retries,
    pace,
  };

  const candidates: Candidate[] = [];
  for (const [at, { find, others }] of FINDERS.entries()) {
    candidates.push(...withRestMerged(await find({ ...survey, pace: paceAt(at + 2) }), others));
  }
  return candidates.sort(byRank).map(({ kind, severity, spans, describe }, rank) => {
    const earlier = candidates.slice(0, rank).filter((other) => other.kind === kind).length;
    const id = earlier > 0 ? `${kind}-${earlier + 1}` : kind;
    return { id, kind, severity, ...describe(), spans: Int32Array.from(spans) };
  });
}

const known = new WeakMap<Trace, Finding[]>();

/** What stands out in a trace: where the critical path's time goes, and then the rest by severity and time at stake. */
export async function findingsOf(trace: Trace, pace: Pace = unpaced): Promise<Finding[]> {
  const findings = known.get(trace) ?? (await examine(trace, pace));
  known.set(trace, findings);
  return findings;
}

/** A finding for other programs, which know spans by their IDs. */
export interface FindingReport extends Omit<Finding, 'spans'> {
  spanCount: number;
  /** Those to look at first. */
  spanIds: string[];
}

const MOST_REPORTED_SPANS = 50;

export function reportOf(table: SpanTable, { spans, ...finding }: Finding): FindingReport {
  const spanIds = Array.from(spans.subarray(0, MOST_REPORTED_SPANS), (span) => spanIdOf(table, span));
  return { ...finding, spanCount: spans.length, spanIds };
}
