import { hasAgentSpans } from '../../trace/agentMarks';
import { Flag, hasFlag, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatCount, plural } from '../../trace/wording';
import { callLabel } from '../calls/calls';
import { failuresOf, type Failures, type Origin } from '../failures/origins';
import { groupBy } from '../common/lists';
import { shortened, shortLabel } from '../common/wording';
import type { Candidate, Description, Finder } from './finding';
import { totalDuration } from './spanLists';

/** Reasons are taken from a sample, since each one costs decoding a span. */
const MAX_DECODED = 20;
const MAX_REASONS = 3;
const NOT_COUNTED = "A failure that is not in a span's status shows in the agent run, but not in the count of errors.";

function consequenceOf(table: SpanTable, { reachOf, isRecovered }: Failures, spans: SpanIndex[]): string {
  const [first] = spans;
  const one = spans.length === 1;
  const highest = reachOf(first);
  if (spans.every(isRecovered)) return `${one ? 'It' : 'Each'} was made good by a retry.`;
  if (highest !== first) {
    const reach = `${table.parent[highest] === NO_SPAN ? 'the root, ' : ''}${shortLabel(table, highest)}`;
    const levels = plural(table.depth[first] - table.depth[highest], 'level');
    return `${one ? 'It' : 'The first'} is the deepest failure of a chain that goes up ${levels} to ${reach}.`;
  }
  if (table.parent[first] === NO_SPAN) return 'It is a root, and no failure below it explains its own.';
  return `No span that waited for ${one ? 'it' : 'them'} is marked as failed.`;
}

function describe(table: SpanTable, failures: Failures, { call, spans }: Origin): Description {
  const sample = spans.slice(0, MAX_DECODED).map((span) => shortened(failures.reasonOf(span).trim()));
  const reasons = groupBy(sample, (reason) => reason).sort((a, b) => b.length - a.length);
  const among = `${spans.length > sample.length ? 'the first ' : ''}${sample.length}`;
  const reasonLine = (same: string[]): string =>
    `${spans.length > 1 ? `${same.length} of ${among}` : 'Reason'}: ${same[0] || 'none recorded'}`;
  const times = ['', ' twice'][spans.length - 1] ?? ` ${formatCount(spans.length)} times`;
  const shared = reasons.length === 1 && sample[0] ? `: ${sample[0]}` : '';
  return {
    title: `${callLabel(call)} failed${times}${shared}`,
    evidence: [
      ...reasons.slice(0, MAX_REASONS).map(reasonLine),
      consequenceOf(table, failures, spans),
      ...(spans.some((span) => !hasFlag(table, span, Flag.Error)) ? [NOT_COUNTED] : []),
    ],
  };
}

/** Where failures began, by call. */
export const errors: Finder = {
  others: 'operations failed',
  async find({ trace, table, pace }) {
    if (!(table.allFlags & Flag.Error) && !hasAgentSpans(table)) return [];
    const failures = await failuresOf(trace, pace);
    return failures.origins.map((origin): Candidate => ({
      kind: 'errors',
      severity: origin.spread ? 'error' : 'warning',
      time: totalDuration(table, origin.spans),
      spans: origin.spans,
      describe: () => describe(table, failures, origin),
    }));
  },
};
