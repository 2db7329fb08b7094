import { endOf } from '../../trace/table';
import { formatDuration } from '../../trace/time';
import { formatCount, formatShare } from '../../trace/wording';
import { actionLabel } from '../calls/calls';
import { calleeFinder, type Share } from '../criticalPath/shares';
import type { Candidate, Finder, Survey } from './finding';
import { minNotableTime, severityOfStall } from './stalls';

/** The call with the most time on a link, and on which side of its server that time is. */
export function linkEvidence({ table, path, calls }: Survey, { spans }: Share): string[] {
  const [call] = spans;
  const callee = calleeFinder(table, path)(call);
  const [before, after] = [table.start[callee] - table.start[call], endOf(table, call) - endOf(table, callee)];
  const which = spans.length > 1 ? `In the worst of ${formatCount(spans.length)} calls` : 'In the call';
  const sides = `: ${formatDuration(before)} passed before it started and ${formatDuration(after)} after it ended`;
  return [
    `${which}, ${actionLabel(calls.of(call))}, the client took ${formatDuration(table.duration[call])} and the ` +
      `server ${formatDuration(table.duration[callee])}${before >= 0 && after >= 0 ? sides : ''}.`,
    'Neither side recorded work in that time: look at connecting, proxies, the network, and queues or pauses on both sides.',
  ];
}

/** Time of the critical path that calls spend outside their callees, by pair of services. */
export const links: Finder = {
  others: 'links between services take long',
  find(survey) {
    const { table, root, shares } = survey;
    return shares.flatMap((share, rank): Candidate[] => {
      const { type, label, time, spans, times } = share;
      if (type !== 'link' || time < minNotableTime(table.duration[root])) return [];
      const severity = severityOfStall(times[0]);
      // The headline has already said it.
      if (rank === 0 && severity === 'info') return [];
      const describe: Candidate['describe'] = () => ({
        title: `${formatDuration(time)} ${label}: network or queueing`,
        evidence: [
          `That is ${formatShare(time, table.duration[root])} of the critical path.`,
          ...linkEvidence(survey, share),
        ],
      });
      return [{ kind: 'link', severity, time, spans, describe }];
    });
  },
};
