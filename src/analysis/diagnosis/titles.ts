/** The sentences of a diagnosis. Each says only what its numbers show. */
import { formatDuration } from '../../trace/time';
import { formatShare, plural } from '../../trace/wording';
import { groupBy, median } from '../common/lists';
import { shortened } from '../common/wording';
import { linksOf, type BlamedService } from './blame';
import type { Change } from './change';
import { lineNoun } from './logs/logEvidence';
import type { Operation } from './operations';
import type { Measure } from './report';
import { kindLabel } from './requestKinds';
import type { Comparison } from './samples';
import type { SideWords } from './sideWords';

/** A share that is not quite all never reads as 100%. */
export const formatPercent = (share: number): string =>
  share > 0.99 && share < 1 - 1e-9 ? '>99%' : formatShare(Math.max(0, share), 1);

export function formatMeasure({ unit }: Pick<Measure, 'unit'>, value: number): string {
  if (unit === 'time') return formatDuration(value);
  return unit === 'share' ? formatPercent(value) : String(Number(value.toFixed(1)));
}

const moved = ({ measure, higher }: Change, words: SideWords): string =>
  words.against(formatMeasure(measure, measure.before), higher);

const differenceOf = ({ measure }: Change): number => Math.abs(measure.after - measure.before);

const nameOf = ({ name }: Operation): string => name || '(no name)';

function subjectOf(operation: Operation): string {
  const [service, callee, name] = [shortened(operation.service), shortened(operation.callee), nameOf(operation)];
  if (operation.type === 'queue') return `Messages from ${service} to ${callee} (${name})`;
  if (operation.type === 'handler' || operation.type === 'work') return `${name} in ${service}`;
  return `Calls from ${service}${callee && ` to ${callee}`} (${name})`;
}

/** What comes before an amount of time, and after it. */
const TIME_WORDS: Record<Operation['type'], [verb: string, place: string]> = {
  handler: ['spends', ' in its own work'],
  work: ['spends', ' in its own work'],
  link: ['spend', ' in transit'],
  peer: ['take', ''],
  queue: ['wait', ' in the queue'],
};

function timeTitle(change: Change, operation: Operation, words: SideWords): string {
  const { measure, higher, cut } = change;
  const [[verb, place], after] = [TIME_WORDS[operation.type], formatMeasure(measure, measure.after)];
  const start = `${subjectOf(operation)} ${verb}`;
  if (measure.unit === 'share')
    return `${start} over ${formatDuration(cut)}${place} in ${after} of ${words.traces}, ${moved(change, words)}`;
  const difference = `${formatDuration(differenceOf(change))} ${higher === 'after' ? 'longer' : 'less'}`;
  return `${start} ${difference}${place}: ${after}, ${moved(change, words)}`;
}

function logTitle(change: Change, handler: Operation, words: SideWords): string {
  const [subject, line, { before, after }] = [subjectOf(handler), lineNoun(change), change.measure];
  if (words.isChange && after === 0)
    return `${subject} no longer logs ${line} that it logged in ${formatPercent(before)} of traces`;
  if (words.isChange && before === 0) return `${subject} now logs ${line} in ${formatPercent(after)} of traces`;
  return `${subject} logs ${line} in ${formatPercent(after)} of ${words.traces}, ${moved(change, words)}`;
}

export function titleOf({ source, words }: Comparison, change: Change): string {
  const operation = source.operations.all[change.operation];
  const { kind, measure } = change;
  if (kind === 'own-time' || kind === 'link-time') return timeTitle(change, operation, words);
  if (change.statement) return logTitle(change, operation, words);
  const after = formatMeasure(measure, measure.after);
  const isLocal = operation.type === 'handler' || operation.type === 'work';
  if (kind === 'failures')
    return `${subjectOf(operation)} ${isLocal ? 'fails' : 'fail'} in ${after} of ${words.traces}, ${moved(change, words)}`;

  const verb = isLocal ? 'runs' : operation.type === 'queue' ? 'sends to' : 'calls';
  const object = operation.callee ? `${shortened(operation.callee)} (${nameOf(operation)})` : nameOf(operation);
  const handler = subjectOf(source.operations.all[operation.handler]);
  if (kind === 'call-count')
    return `${handler} ${verb} ${object} ${after === '1' ? 'once' : `${after} times`}, ${moved(change, words)}`;
  const { kinds = [] } = change;
  const requests =
    kinds.length === 1 ? shortened(kindLabel(source, kinds[0])) : plural(kinds.length, 'kind') + ' of request';
  const traces = kinds.length > 0 ? `the ${words.traces} of ${requests}` : words.traces;
  if (measure.after === 0 && words.isChange)
    return `${handler} no longer ${verb} ${object}, as it did in ${formatPercent(measure.before)} of ${traces}`;
  if (measure.before > 0 || !words.isChange)
    return `${handler} ${verb} ${object} in ${after} of ${traces}, ${moved(change, words)}`;
  const calls = Math.round(median(change.samples.items.after.map(change.valueOf).filter((count) => count > 0)));
  return `${handler} now ${verb} ${object}${calls > 1 ? ` ${calls} times,` : ''} in ${after} of ${traces}`;
}

const ofAll = (some: number, all: number, noun: string): string =>
  some < all ? `${some} of its ${plural(all, noun)}` : some === 2 ? `both its ${noun}s` : `all ${plural(some, noun)}`;

/** Its strongest finding's title, unless that is one of several links that changed together. */
export function suspectTitle(comparison: Comparison, { service, findings }: BlamedService): string {
  const [first] = findings;
  const operationOf = ({ operation }: Change): Operation => comparison.source.operations.all[operation];
  const { type, callee } = operationOf(first);
  const [end, farEnd] = callee === service ? (['callee', 'service'] as const) : (['service', 'callee'] as const);
  const like = findings.filter(
    (one) =>
      one.significant &&
      one.measure.unit === 'time' &&
      one.higher === first.higher &&
      operationOf(one).type === type &&
      operationOf(one)[end] === service &&
      operationOf(one).callee !== '',
  );
  const perLink = groupBy(like, (one) => operationOf(one)[farEnd]).map(([strongest]) => differenceOf(strongest));
  if (like[0] !== first || type === 'queue' || perLink.length < 2) return titleOf(comparison, first);

  const all = linksOf(comparison).filter((link) => link[end] === service).length;
  const amount = [...new Set([Math.min(...perLink), Math.max(...perLink)].map(formatDuration))].join(' to ');
  const [verb, place] = TIME_WORDS[type];
  const middle = `${shortened(service)} ${verb} ${amount} ${first.higher === 'after' ? 'longer' : 'less'}${place}`;
  return end === 'callee'
    ? `Calls to ${middle}, from ${ofAll(perLink.length, all, 'caller')}`
    : `Calls from ${middle}, to ${ofAll(perLink.length, all, 'callee')}`;
}
