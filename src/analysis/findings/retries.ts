import type { SpanTable } from '../../trace/table';
import { formatDuration, type Nanoseconds } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { callLabel, type Calls } from '../calls/calls';
import type { Retry } from '../failures/retries';
import { groupBy } from '../common/lists';
import type { Candidate, Description, Finder } from './finding';
import { totalDuration } from './spanLists';

/** From the start of the first attempt to the start of the last. */
const lostTime = ({ start }: SpanTable, retries: Retry[]): Nanoseconds =>
  retries.reduce((sum, { attempts }) => sum + start[attempts.at(-1)!] - start[attempts[0]], 0);

function outcomeOf(retries: Retry[]): string {
  const successes = retries.filter(({ succeeded }) => succeeded).length;
  if (retries.length > 1) {
    return `${plural(retries.length, 'call')} were made again after failing; ${formatCount(successes)} then succeeded.`;
  }
  const { length } = retries[0].attempts;
  return successes > 0 ? `It succeeded at attempt ${length}.` : `All ${length} attempts failed.`;
}

function describe(table: SpanTable, calls: Calls, retries: Retry[]): Description {
  const repeated = retries.flatMap(({ attempts }) => attempts.slice(0, -1));
  const [lost, failing] = [lostTime(table, retries), totalDuration(table, repeated)];
  const count = plural(repeated.length, 'retry', 'retries');
  return {
    title: `${count} of ${callLabel(calls.of(retries[0].attempts.at(-1)!))} (${formatDuration(lost)} lost)`,
    evidence: [
      outcomeOf(retries),
      `${formatDuration(failing)} went on attempts that had to be repeated, and ` +
        `${formatDuration(Math.max(0, lost - failing))} on the pauses after them.`,
      'Each retry starts after a failure, and its attributes describe the same request.',
    ],
  };
}

export const retries: Finder = {
  others: 'operations were retried',
  find: ({ table, calls, retries: all }) =>
    groupBy(all, ({ attempts }) => calls.idOf(attempts.at(-1)!)).map((group): Candidate => ({
      kind: 'retries',
      severity: 'warning',
      time: lostTime(table, group),
      spans: group.flatMap(({ attempts }) => attempts),
      describe: () => describe(table, calls, group),
    })),
};
