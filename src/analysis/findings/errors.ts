import { hasAgentSpans } from '../../trace/agentMarks';
import { readRecord } from '../../trace/readSpan';
import { Flag, hasFlag, isAsync, NO_SPAN, type SpanIndex } from '../../trace/table';
import { formatCount, plural } from '../../trace/wording';
import type { UnflaggedFailures } from '../agents/failures';
import { pacedLoop } from '../pacing';
import { failureReason } from './failureReason';
import type { Candidate, Description, Finder, Survey } from './finding';
import { groupBy, spansWhere, totalDuration } from './operations';
import { shortened, shortLabel } from './wording';

const MOST_DECODED = 20;
const MOST_REASONS = 3;
const NOT_COUNTED = "A failure that is not in a span's status shows in the agent run, but not in the count of errors.";

/** How failures relate. One goes no further up than a span that was retried with success, or not waited for. */
interface Chains {
  failed: (span: SpanIndex) => boolean;
  unflagged: UnflaggedFailures;
  /** 1 for the attempts that a successful retry made good. */
  recovered: Uint8Array;
  /** 1 for a span with a failure below it that may have reached it. */
  inherits: Uint8Array;
  /** For each span the highest failing ancestor that a failure of its own may have reached, or `NO_SPAN`. */
  top: Int32Array;
}

/** An ordinary trace does not wait for the code that reads agent runs. */
async function findUnflagged({ trace, table, pace }: Survey): Promise<UnflaggedFailures> {
  return hasAgentSpans(table) ? (await import('../agents/failures')).unflaggedFailures(trace, pace) : new Map();
}

async function traceChains(survey: Survey): Promise<Chains> {
  const { table, retries, pace } = survey;
  const unflagged = await findUnflagged(survey);
  const { count, parent } = table;
  const [recovered, inherits] = [new Uint8Array(count), new Uint8Array(count)];
  const top = new Int32Array(count).fill(NO_SPAN);
  for (const { attempts, succeeded } of retries) for (const span of attempts) recovered[span] = Number(succeeded);
  const failed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error) || unflagged.has(span);
  const passesUp = (span: SpanIndex): boolean => parent[span] !== NO_SPAN && !recovered[span] && !isAsync(table, span);
  await pacedLoop(count, pace, (step) => {
    const span = count - 1 - step;
    if ((failed(span) || inherits[span]) && passesUp(span)) inherits[parent[span]] = 1;
  });
  await pacedLoop(count, pace, (span) => {
    if (!passesUp(span)) return;
    const above = parent[span];
    top[span] = top[above] === NO_SPAN && failed(above) ? above : top[above];
  });
  return { failed, unflagged, recovered, inherits, top };
}

function consequenceOf({ table }: Survey, { recovered, top }: Chains, spans: SpanIndex[]): string {
  const [first] = spans;
  const one = spans.length === 1;
  const highest = top[first] === NO_SPAN ? first : top[first];
  if (spans.every((span) => recovered[span] || recovered[top[span]])) {
    return `${one ? 'It' : 'Each'} was made good by a retry.`;
  }
  if (highest !== first) {
    const reach = `${table.parent[highest] === NO_SPAN ? 'the root, ' : ''}${shortLabel(table, highest)}`;
    const levels = plural(table.depth[first] - table.depth[highest], 'level');
    return `${one ? 'It' : 'The first'} is the deepest failure of a chain that goes up ${levels} to ${reach}.`;
  }
  if (table.parent[first] === NO_SPAN) return 'It is a root, and no failure below it explains its own.';
  return `No span that waited for ${one ? 'it' : 'them'} is marked as failed.`;
}

function describe(survey: Survey, chains: Chains, spans: SpanIndex[]): Description {
  const { trace, table } = survey;
  const { unflagged } = chains;
  const reasonOf = (span: SpanIndex): string => unflagged.get(span)?.() ?? failureReason(readRecord(trace, span));
  const sample = spans.slice(0, MOST_DECODED).map((span) => shortened(reasonOf(span).trim()));
  const reasons = groupBy(sample, (reason) => reason).sort((a, b) => b.length - a.length);
  const among = `${spans.length > sample.length ? 'the first ' : ''}${sample.length}`;
  const reasonLine = (same: string[]): string =>
    `${spans.length > 1 ? `${same.length} of ${among}` : 'Reason'}: ${same[0] || 'none recorded'}`;
  const times = ['', ' twice'][spans.length - 1] ?? ` ${formatCount(spans.length)} times`;
  const shared = reasons.length === 1 && sample[0] ? `: ${sample[0]}` : '';
  return {
    title: `${shortLabel(table, spans[0])} failed${times}${shared}`,
    evidence: [
      ...reasons.slice(0, MOST_REASONS).map(reasonLine),
      consequenceOf(survey, chains, spans),
      ...(spans.some((span) => unflagged.has(span)) ? [NOT_COUNTED] : []),
    ],
  };
}

/** The deepest failing spans of each chain of errors, by operation. */
export const errors: Finder = {
  others: 'operations failed',
  async find(survey) {
    const { table, operations, pace } = survey;
    const chains = await traceChains(survey);
    const { failed, recovered, inherits, top } = chains;
    const deepest = await spansWhere(table, pace, (span) => failed(span) && !inherits[span]);
    const spread = (span: SpanIndex): boolean =>
      top[span] === NO_SPAN ? table.parent[span] === NO_SPAN : !recovered[top[span]];
    return groupBy(deepest, (span) => operations.id[span]).map((group): Candidate => {
      const spans = [...group.filter(spread), ...group.filter((span) => !spread(span))];
      return {
        kind: 'errors',
        severity: spread(spans[0]) ? 'error' : 'warning',
        time: totalDuration(table, spans),
        spans,
        describe: () => describe(survey, chains, spans),
      };
    });
  },
};
