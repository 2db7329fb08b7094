import { isOfWholeTrace } from '../../trace/logs/joinedLogs';
import { eventsOf, readRecord } from '../../trace/readSpan';
import { attributeText, eventName, findAttribute, type SpanEvent } from '../../trace/span';
import { Flag, hasFlag, type SpanIndex } from '../../trace/table';
import { formatCount } from '../../trace/wording';
import { callLabel } from '../calls/calls';
import { groupBy } from '../common/lists';
import { pacedLoop } from '../common/pacing';
import { shortened } from '../common/wording';
import { failuresOf } from '../failures/origins';
import { indexEvents } from '../logs/eventIndex';
import { levelOf, LEVELS } from '../logs/logLevels';
import { failureReason } from './failureReason';
import type { Candidate, Description, Finder, Survey } from './finding';
import { spansWhere, totalDuration } from './spanLists';
import { withoutStackTrace } from './stackTraces';

/** Messages are taken from a sample, since each one costs decoding a span. */
const MAX_DECODED = 20;
const MAX_MESSAGES = 3;
/** A line often has its cause at the end, so the evidence has more of it than a title. */
const MAX_WORDS_LENGTH = 300;
const ERROR = LEVELS.indexOf('error');

/** The log's own words, and those of its exception if they add something. */
function wordsOf(event: SpanEvent): string {
  const message = withoutStackTrace(attributeText(findAttribute(event.attributes, 'message')?.value ?? null)).trim();
  const reason = failureReason({ attributes: [], events: [event] });
  if (reason.includes(message)) return shortened(reason || eventName(event), MAX_WORDS_LENGTH);
  return message.includes(reason)
    ? shortened(message, MAX_WORDS_LENGTH)
    : `${shortened(message)}: ${shortened(reason)}`;
}

/** `count` is of all the logs, of which `sample` has the first. */
function describe(title: string, count: number, sample: SpanEvent[], meaning: string): Description {
  const messages = groupBy(sample.map(wordsOf), (words) => words).sort((a, b) => b.length - a.length);
  const among = `${count > sample.length ? 'the first ' : ''}${sample.length}`;
  const lineOf = (same: string[]): string => `${count > 1 ? `${same.length} of ${among}` : 'Logged'}: ${same[0]}`;
  return {
    title: messages.length === 1 ? `${title}: ${shortened(messages[0][0])}` : title,
    evidence: [...messages.slice(0, MAX_MESSAGES).map(lineOf), meaning],
  };
}

const errorsInWords = (count: number): string => (count === 1 ? 'an error' : `${formatCount(count)} errors`);

/** Runtimes end a task by throwing into it, and tracers record that like any exception. */
const CANCELLATION = /Cancel|GeneratorExit|StopIteration|AbortError/;

const isCancellation = ({ attributes }: SpanEvent): boolean =>
  !findAttribute(attributes, 'level') &&
  CANCELLATION.test(attributeText(findAttribute(attributes, 'exception.type')?.value ?? null));

const errorsOn = ({ trace }: Survey, span: SpanIndex): SpanEvent[] =>
  eventsOf(trace, span).filter((event) => levelOf(event.attributes) === 'error' && !isCancellation(event));

const isUnplaced = ({ attributes }: SpanEvent): boolean => isOfWholeTrace(attributes);

/** The root is read even if it failed, for the logs of the whole trace. */
async function spansWithErrorLogs({ trace, table, pace }: Survey): Promise<SpanIndex[]> {
  const isWorthReading = (span: SpanIndex): boolean =>
    hasFlag(table, span, Flag.HasEvents) && (span === table.mainRoot || !hasFlag(table, span, Flag.Error));
  const spans = await spansWhere(table, pace, isWorthReading);
  const { first, count, level } = await indexEvents(trace, Int32Array.from(spans), pace);
  return Array.from(spans).filter((span) => level.slice(first[span], first[span] + count[span]).includes(ERROR));
}

/** A span's own error logs, but for those that only repeat why a child failed, which is another finding. */
function newsOn(survey: Survey, span: SpanIndex, failedChildren: SpanIndex[] = []): SpanEvent[] {
  const known = failedChildren.slice(0, MAX_DECODED).map((child) => failureReason(readRecord(survey.trace, child)));
  const isKnown = (event: SpanEvent): boolean =>
    known.length > 0 && known.includes(failureReason({ attributes: [], events: [event] }));
  return errorsOn(survey, span).filter((event) => !isUnplaced(event) && !isKnown(event));
}

function ofWholeTrace({ table }: Survey, logs: SpanEvent[]): Candidate {
  const title = `The trace logged ${errorsInWords(logs.length)}`;
  const meaning = 'A log that names no span of the trace is shown on its root.';
  return {
    ...{ kind: 'error-logs', severity: 'warning', time: 0, spans: [table.mainRoot] },
    describe: () => describe(title, logs.length, logs.slice(0, MAX_DECODED), meaning),
  };
}

/** Errors that were logged on spans that did not fail, by call. */
export const errorLogs: Finder = {
  others: 'operations logged errors',
  async find(survey) {
    const { trace, table, calls, pace } = survey;
    if (!(table.allFlags & Flag.HasEvents)) return [];
    const logging = await spansWithErrorLogs(survey);
    if (logging.length === 0) return [];

    const { origins, passedOn } = await failuresOf(trace, pace);
    const began = new Set(origins.flatMap((origin) => origin.spans));
    const failed = new Set([...began, ...passedOn]);
    const failedBelow = new Map(
      groupBy([...failed], (span) => table.parent[span]).map((children) => [table.parent[children[0]], children]),
    );
    const logsOn = (span: SpanIndex): SpanEvent[] => newsOn(survey, span, failedBelow.get(span));
    const errorCounts = new Map<SpanIndex, number>();
    await pacedLoop(logging.length, pace, (at) => {
      const count = failed.has(logging[at]) ? 0 : logsOn(logging[at]).length;
      if (count > 0) errorCounts.set(logging[at], count);
    });

    const candidates = (await calls.group([...errorCounts.keys()], pace)).map(({ call, spans }): Candidate => {
      const total = spans.reduce((sum, span) => sum + errorCounts.get(span)!, 0);
      const mayRepeatFailure = spans.every((span) => failedBelow.has(span));
      const title = `${callLabel(call)} logged ${errorsInWords(total)} but did not fail`;
      const meaning = mayRepeatFailure
        ? 'A child span failed, which may be what was logged.'
        : 'The error may have been handled, or the result may be wrong. It is not in the count of errors.';
      const sample = (): SpanEvent[] => spans.slice(0, MAX_DECODED).flatMap(logsOn).slice(0, MAX_DECODED);
      return {
        ...{ kind: 'error-logs', severity: mayRepeatFailure ? 'info' : 'warning' },
        ...{ time: totalDuration(table, spans), spans },
        describe: () => describe(title, total, sample(), meaning),
      };
    });
    // Where a failure began in the root, these logs are already given as its reason.
    const root = table.mainRoot;
    const unplaced = logging.includes(root) && !began.has(root) ? errorsOn(survey, root).filter(isUnplaced) : [];
    return unplaced.length > 0 ? [...candidates, ofWholeTrace(survey, unplaced)] : candidates;
  },
};
