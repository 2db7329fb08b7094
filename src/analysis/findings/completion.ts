import { childrenOf, Flag, hasFlag, Kind, nameOf, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import type { CompletionPath, Wait } from '../criticalPath/completionPath';
import { joinsRequest } from '../criticalPath/criticalPath';
import { guessLines } from '../criticalPath/guesses';
import { completionShares, placeOf, type Share } from '../criticalPath/shares';
import { lengthOf, totalLength } from '../criticalPath/steps';
import { shortened, shortLabel, shortService } from '../common/wording';
import type { Description, Finder, Survey } from './finding';

const MAX_LINES = 5;
/** The title names a single wait if it is this share of all waiting. */
const MIN_LEADING_WAIT = 0.8;

/** `between send orders and mailer`: what handed over, and who took over. */
function between(table: SpanTable, { after, before }: Wait): string {
  const name = (span: SpanIndex): string => shortened(nameOf(table, span).trim()) || shortService(table, span);
  const isSameService = table.service[after] === table.service[before];
  return `between ${name(after)} and ${isSameService ? name(before) : shortService(table, before)}`;
}

function mainCause(table: SpanTable, waits: Wait[], shares: Share[]): string {
  const waiting = totalLength(waits);
  if (shares.length > 0 && shares[0].time > waiting) return `${formatDuration(shares[0].time)} ${placeOf(shares[0])}`;
  return lengthOf(waits[0]) >= waiting * MIN_LEADING_WAIT
    ? `${formatDuration(lengthOf(waits[0]))} waiting ${between(table, waits[0])}`
    : `${formatDuration(waiting)} waiting between spans, in ${plural(waits.length, 'wait')}`;
}

/** Whether anything but the trace's ID ties the last span to the request. */
function isLinked({ table, root }: Survey, last: SpanIndex): boolean {
  const lastRoot = childrenOf(table, NO_SPAN).findLast((other) => other <= last)!;
  const isLostChild = hasFlag(table, lastRoot, Flag.MissingParent) && !hasFlag(table, root, Flag.MissingParent);
  return (lastRoot === root && last > root) || isLostChild;
}

/** Only the trace's ID ties the roots together, so nothing is said of what waited for what. */
function describeRoots({ table, path, root }: Survey): Description {
  const roots = childrenOf(table, NO_SPAN).filter((other) => !joinsRequest(path, other));
  const line = (one: SpanIndex): string =>
    `${shortLabel(table, one)} takes ${formatDuration(table.duration[one])}, from ${formatDuration(table.start[one])}.`;
  return {
    title:
      `${formatCount(roots.length)} separate roots over ${formatDuration(table.traceDuration)}; ` +
      `the request, ${shortLabel(table, root)}, takes ${formatDuration(table.duration[root])}`,
    evidence: [
      ...roots.slice(0, MAX_LINES).map(line),
      ...(roots.length > MAX_LINES ? [`${plural(roots.length - MAX_LINES, 'more root')} follow.`] : []),
      'Only the trace ID ties the roots together, so one need not have waited for another.',
    ],
  };
}

function describe(survey: Survey, completion: CompletionPath, waits: Wait[], shares: Share[]): Description {
  if (!isLinked(survey, completion.last)) return describeRoots(survey);
  const { table, root } = survey;
  const total = table.traceDuration;
  // Times and not percentages, which would give a span a second share beside that of the critical path.
  const parts = [
    ...waits.map((wait) => ({ time: lengthOf(wait), place: `waiting ${between(table, wait)}` })),
    ...shares.map((share) => ({ time: share.time, place: placeOf(share) })),
  ].sort((a, b) => b.time - a.time);
  const rest = parts.slice(MAX_LINES).reduce((sum, { time }) => sum + time, 0);
  const reply = formatDuration(completion.reply - table.start[root]);
  const opening = table.kind[root] === Kind.Consumer ? `The root ended in ${reply}` : `Replied in ${reply}`;
  return {
    title: `${opening}; finished after ${formatDuration(total)}, of which ${mainCause(table, waits, shares)}`,
    evidence: [
      ...parts.slice(0, MAX_LINES).map(({ time, place }) => `${formatDuration(time)} ${place}`),
      ...(rest > 0 ? [`${formatDuration(rest)} in ${plural(parts.length - MAX_LINES, 'shorter part')}`] : []),
      ...guessLines(table, completion, shares, total),
      `These make up the completion path, which leads from the trace's start to its last end, in ` +
        `${shortLabel(table, completion.last)}. A wait may be a queue, a timer or a person.`,
    ],
  };
}

/** What the whole job waited for, where work goes on well after the reply. */
export const completionTime: Finder = {
  others: 'completion paths',
  async find(survey) {
    const { trace, table, completion, pace } = survey;
    if (!completion) return [];
    const shares = await completionShares(trace, completion, pace);
    const waits = completion.waits.toSorted((a, b) => lengthOf(b) - lengthOf(a));
    const isMostlyWork = shares.length > 0 && shares[0].time > totalLength(waits);
    const spans = isMostlyWork ? shares[0].spans : waits.map(({ before }) => before);
    // It leads the list once more of the trace is outside the request than in it.
    const time = table.traceDuration - (completion.reply - table.start[survey.root]);
    const description = (): Description => describe(survey, completion, waits, shares);
    return [{ kind: 'completion', severity: 'info', time, spans, describe: description }];
  },
};
