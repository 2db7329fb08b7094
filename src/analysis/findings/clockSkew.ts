import { endOf, Flag, hasFlag, isAsync, Kind, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { plural } from '../../trace/wording';
import type { Candidate, Description, Finder } from './finding';
import { ROUNDING } from '../criticalPath/steps';
import { groupBy } from '../common/lists';
import { spansWhere } from './spanLists';
import { shortLabel, shortService } from '../common/wording';

const REPAIRED = Flag.Anchor | Flag.NoStart | Flag.NoDuration | Flag.NegativeDuration;

/** The least by which a span's clock must be ahead of its parent's (behind, if negative), or 0 if nothing shows that. */
function skewOf(table: SpanTable, span: SpanIndex): Nanoseconds {
  const { kind, start, duration } = table;
  const caller = table.parent[span];
  if (caller === NO_SPAN || !hasFlag(table, span, Flag.OutsideParent)) return 0;
  // A message can wait in a queue, and a consumer can be waiting before the message is sent.
  const isMessage = isAsync(table, span) || kind[span] === Kind.Consumer || kind[caller] === Kind.Producer;
  if (isMessage || hasFlag(table, span, REPAIRED) || hasFlag(table, caller, REPAIRED)) return 0;

  const isCall = kind[caller] === Kind.Client && kind[span] === Kind.Server;
  const fits = duration[span] <= duration[caller];
  const early = start[caller] - start[span];
  if (early > ROUNDING) return isCall || (fits && table.service[span] !== table.service[caller]) ? -early : 0;

  // A server may go on after it has answered, or after the client gave up, so a late end alone proves little.
  const late = endOf(table, span) - endOf(table, caller);
  const wasAnswered = isCall && !hasFlag(table, caller, Flag.Error) && !hasFlag(table, span, Flag.Error);
  return wasAnswered && fits && late > Math.max(ROUNDING, duration[span] / 2) ? late : 0;
}

function describe(table: SpanTable, spans: SpanIndex[]): Description {
  const [worst] = spans;
  const caller = table.parent[worst];
  const skew = skewOf(table, worst);
  const amount = formatDuration(Math.abs(skew));
  const [label, callerLabel] = [shortLabel(table, worst), shortLabel(table, caller)];
  const other = table.service[worst] === table.service[caller] ? 'its caller' : shortService(table, caller);
  return {
    title: `Clock skew: ${shortService(table, worst)} is at least ${amount} ${skew < 0 ? 'behind' : 'ahead of'} ${other}`,
    evidence: [
      skew < 0
        ? `${label} starts ${amount} before ${callerLabel}, which caused it.`
        : `${label} ends ${amount} after ${callerLabel}, which got its answer.`,
      ...(spans.length > 1 ? [`${plural(spans.length, 'call')} between the two are out of place like this.`] : []),
      'Durations still hold, but gaps and the critical path across these calls may be wrong.',
    ],
  };
}

/** Calls whose two sides have times that cannot both be right, by pair of services. */
export const clockSkew: Finder = {
  others: 'pairs of services have skewed clocks',
  async find({ table, pace }) {
    if (!(table.allFlags & Flag.OutsideParent)) return [];
    const { service, parent } = table;
    const size = (span: SpanIndex): Nanoseconds => Math.abs(skewOf(table, span));
    const skewed = await spansWhere(table, pace, (span) => size(span) > 0);
    const pairOf = (span: SpanIndex): string => `${service[parent[span]]} ${service[span]} ${skewOf(table, span) < 0}`;
    return groupBy(skewed, pairOf).map((spans): Candidate => {
      spans.sort((a, b) => size(b) - size(a));
      return {
        kind: 'clock-skew',
        severity: 'info',
        time: size(spans[0]),
        spans,
        describe: () => describe(table, spans),
      };
    });
  },
};
