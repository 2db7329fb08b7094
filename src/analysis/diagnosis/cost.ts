/** What a suspect's changes cost the requests at the roots of the traces. */
import { formatDuration, type Nanoseconds } from '../../trace/time';

import { isCallChange, type Change } from './change';
import type { Digest } from './digests';
import { Matched } from './matched';
import { bothSides, type Cost, type RequestCost } from './report';
import { kindLabel } from './requestKinds';
import type { Comparison, Sample } from './samples';
import type { SideWords } from './sideWords';
import { formatPercent } from './titles';

/** Only the kinds of request that are hit hardest are listed. */
const MAX_REQUESTS = 3;

const durationOf = ({ time }: Sample): Nanoseconds => time;
const failedOf = ({ errors }: Sample): number => errors;

function requestCosts(comparison: Comparison, requests: Matched<Sample>): RequestCost[] {
  // For ordering only: a failure counts as much as a request that takes twice as long.
  const harm = ({ median, failedShare, traces }: RequestCost): number =>
    traces.after * Math.abs(median.after - median.before + (failedShare.after - failedShare.before) * median.before);
  return requests
    .byKind()
    .map((like) => ({
      request: kindLabel(comparison.source, like.items.after[0].kind),
      traces: bothSides((side) => like.items[side].length),
      median: like.quantiles(durationOf)(0.5),
      failedShare: like.mean(failedOf),
    }))
    .sort((a, b) => harm(b) - harm(a))
    .slice(0, MAX_REQUESTS);
}

/** The mean time on the critical path that the changed operations gained, with all that a changed call leads to. */
function addedTimeOf(comparison: Comparison, changes: Change[], requests: Matched<Sample>): Nanoseconds {
  const { operations, uses } = comparison.source;
  const changed = new Set(changes.map(({ operation }) => operation));
  const called = new Set(changes.filter(isCallChange).map(({ operation }) => operations.all[operation].target));
  const calls = comparison.operations.map((one) => operations.all[one]).filter(({ target }) => target !== undefined);
  // A set's loop also visits what is added to it on the way.
  for (const handler of called) for (const call of calls) if (call.handler === handler) called.add(call.target);
  const { before, after } = requests.mean(({ digest }) => {
    let time = 0;
    for (let use = digest.firstUse; use < digest.endUse; use++) {
      const operation = uses.operation[use];
      if (changed.has(operation) || called.has(operations.all[operation].handler)) time += uses.critical[use];
    }
    return time;
  });
  return Math.round(after - before);
}

/** Less than this share of a request's time, or of the requests, is not worth a clause. */
const MIN_SHARE = 0.01;

function textOf(
  { share, addedTime, failedShare }: Omit<Cost, 'text'>,
  duration: Nanoseconds,
  { isChange }: SideWords,
): string {
  const requests = `${share === 1 ? 'All' : `${formatPercent(share)} of`} ${isChange ? '' : 'failed '}requests`;
  const effects: string[] = [];
  if (Math.abs(addedTime) >= duration * MIN_SHARE && addedTime !== 0) {
    effects.push(
      `they wait ${formatDuration(Math.abs(addedTime))} ${addedTime > 0 ? 'longer' : 'less'} for it on average`,
    );
  }
  // That the failed requests fail more says nothing.
  if (!isChange) return `${requests} pass through it: ${effects[0] ?? 'they wait no longer for it'}`;
  const { before, after } = failedShare;
  if (Math.abs(after - before) >= MIN_SHARE) {
    effects.push(
      `${formatPercent(after)} of them fail, ${after > before ? 'up' : 'down'} from ${formatPercent(before)}`,
    );
  }
  return `${requests} pass through it: ${effects.join(', and ') || 'they neither wait longer for it nor fail more'}`;
}

export function costOf(comparison: Comparison, changes: Change[]): Cost {
  const passing = bothSides((side) => {
    const digests = new Set<Digest>();
    for (const { samples } of changes) for (const { digest } of samples.items[side]) digests.add(digest);
    return comparison[side].requests.filter(({ digest }) => digests.has(digest));
  });
  const requests = new Matched(passing);
  const cost = {
    share: passing.after.length / comparison.after.digests.length,
    addedTime: addedTimeOf(comparison, changes, requests),
    failedShare: requests.mean(failedOf),
    requests: requestCosts(comparison, requests),
  };
  return { text: textOf(cost, requests.mean(durationOf).before, comparison.words), ...cost };
}
