import type { Trace } from '../../trace/buildTrace';
import { spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatCount } from '../../trace/wording';
import { callsOf } from '../calls/calls';
import { completionPathOf, criticalPathOf } from '../criticalPath/cachedPath';
import { subtreesOnPath } from '../criticalPath/criticalPath';
import { criticalShares } from '../criticalPath/shares';
import { retriesOf } from '../failures/retries';
import { lastAtMost } from '../common/lists';
import { unpaced, type Pace } from '../common/pacing';
import { clockSkew } from './clockSkew';
import { completionTime } from './completion';
import { criticalPathTime } from './criticalTime';
import { errorLogs } from './errorLogs';
import { errors } from './errors';
import { isHeadline, type Candidate, type Finder, type Finding, type Severity, type Survey } from './finding';
import { gaps } from './gaps';
import { links } from './links';
import { missingSpans } from './missingSpans';
import { retries } from './retries';
import { serialCalls } from './serialCalls';

const FINDERS: Finder[] = [
  completionTime,
  criticalPathTime,
  errors,
  errorLogs,
  serialCalls,
  retries,
  links,
  gaps,
  clockSkew,
  missingSpans,
];

/** Beyond this, a finder's last line stands for all the rest. */
const MAX_LINES_PER_FINDER = 4;
const MAX_TITLES_OF_REST = 5;

/** Where the time went comes first, and then the rest by severity. */
const TIERS: (Severity | 'headline')[] = ['headline', 'error', 'warning', 'info'];

function byRank(a: Candidate, b: Candidate): number {
  const tier = ({ kind, severity }: Candidate): number => TIERS.indexOf(isHeadline(kind) ? 'headline' : severity);
  return tier(a) - tier(b) || b.time - a.time;
}

function withRestMerged(candidates: Candidate[], others: string): Candidate[] {
  if (candidates.length <= MAX_LINES_PER_FINDER) return candidates;
  const rest = candidates.sort(byRank).splice(MAX_LINES_PER_FINDER - 1);
  const titles = rest.slice(0, MAX_TITLES_OF_REST).map((candidate) => candidate.describe().title);
  if (rest.length > titles.length) titles.push(`and ${formatCount(rest.length - titles.length)} more`);
  const describe: Candidate['describe'] = () => ({
    title: `${formatCount(rest.length)} more ${others}`,
    evidence: titles,
  });
  return [...candidates, { ...rest[0], spans: rest.flatMap(({ spans }) => spans), describe }];
}

async function examine(trace: Trace, pace: Pace): Promise<Finding[]> {
  const { table } = trace;
  const stages = FINDERS.length + 2;
  // A stage makes several passes, so progress counts whole stages in order never to go back.
  const paceAt = (stage: number) => (): ReturnType<Pace> => pace(stage, stages);
  const path = criticalPathOf(table);
  const subtrees = subtreesOnPath(table, path, path.request).sort((a, b) => a - b);
  const survey: Survey = {
    trace,
    table,
    path,
    root: path.request,
    isInRequest: (span: SpanIndex) => span < table.subtreeEnd[subtrees[lastAtMost(subtrees, span)]],
    retries: await retriesOf(trace, paceAt(0)),
    shares: await criticalShares(trace, paceAt(1)),
    completion: completionPathOf(table),
    calls: callsOf(trace),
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
interface FindingReport extends Omit<Finding, 'spans'> {
  spanCount: number;
  /** Those to look at first. */
  spanIds: string[];
}

const MAX_REPORTED_SPANS = 50;

export function reportOf(table: SpanTable, { spans, ...finding }: Finding): FindingReport {
  const spanIds = Array.from(spans.subarray(0, MAX_REPORTED_SPANS), (span) => spanIdOf(table, span));
  return { ...finding, spanCount: spans.length, spanIds };
}
