import type { UiConfig } from '../config/config';
import type { TraceQuery } from '../sources/query';
import { collectTags, formatTags, parseTags } from '../sources/tags';
import { traceKey } from '../trace/ids';
import { parseDuration } from '../trace/parseDuration';
import { MICROSECOND } from '../trace/time';

export const ALL_SERVICES = '__all_services__';
export const CUSTOM_PERIOD = 'custom';

const ALL_OPERATIONS = ['all', '__all_operations__'];
const DEFAULT_LIMIT = 20;
/** What Jaeger's server assumes when a search names no period. */
const SERVER_LOOKBACK = '2d';
const LATEST_MICROS = Date.UTC(9999, 0) * 1000;

/** A search as the form shows it. Text is as typed, and empty where unset. */
export interface SearchValues {
  service: string;
  operation: string;
  /** Logfmt. */
  tags: string;
  minDuration: string;
  maxDuration: string;
  /** Takes the place of all the above. */
  traceql: string;
  limit: number;
  /** Such as `1h`, or `CUSTOM_PERIOD`. */
  lookback: string;
  /** Microseconds since 1970. With a lookback, they say what it came to when the search was made. */
  start?: number;
  end?: number;
}

export type SearchProblems = Partial<Record<keyof SearchValues, string>>;

export function blankSearch({ defaultLookback, maxLookback, maxLimit }: UiConfig['search']): SearchValues {
  const isTooLong = parseDuration(defaultLookback)! > parseDuration(maxLookback.value)!;
  const lookback = isTooLong ? maxLookback.value : defaultLookback;
  const limit = Math.min(DEFAULT_LIMIT, maxLimit);
  return { service: '', operation: '', tags: '', minDuration: '', maxDuration: '', traceql: '', limit, lookback };
}

/** `tags` is JSON and wins over `tag`, the older `key:value`. What cannot be read is left for the form to point out. */
function readTags(params: URLSearchParams): string {
  const texts = params.getAll('tags');
  const parsed = texts.map(parseTags);
  const faulty = parsed.findIndex(({ problem }) => problem);
  if (faulty >= 0) return texts[faulty];
  const newer = parsed.flatMap(({ tags }) => Object.entries(tags!));
  const older = params
    .getAll('tag')
    .filter(Boolean)
    .map((tag): [string, string] => {
      const colon = tag.indexOf(':');
      return colon < 0 ? [tag, 'true'] : [tag.slice(0, colon), tag.slice(colon + 1)];
    });
  const pairs = [...older.filter(([key]) => !newer.some(([other]) => other === key)), ...newer];
  const { tags } = collectTags(pairs);
  return tags ? formatTags(tags) : pairs.map(([key, value]) => formatTags({ [key]: value })).join(' ');
}

export function readSearch(params: URLSearchParams, config: UiConfig['search']): SearchValues {
  const blank = blankSearch(config);
  const text = (name: string): string => params.get(name) ?? '';
  const count = (name: string): number | undefined =>
    /^\d+$/.test(text(name)) ? Math.min(Number(text(name)), LATEST_MICROS) : undefined;
  const times = [count('start'), count('end')];
  // Links that are made from a template have zeros where no time was filled in.
  const [start, end] = times[1] === 0 ? [times[0] || undefined, undefined] : times;
  const implied = start !== undefined || end !== undefined ? CUSTOM_PERIOD : text('service') && SERVER_LOOKBACK;
  return {
    service: text('service'),
    operation: ALL_OPERATIONS.includes(text('operation')) ? '' : text('operation'),
    tags: readTags(params),
    minDuration: text('minDuration'),
    maxDuration: text('maxDuration'),
    traceql: text('traceql'),
    limit: Math.min(count('limit') || blank.limit, config.maxLimit),
    lookback: parseDuration(text('lookback')) ? text('lookback') : implied || blank.lookback,
    start,
    end,
  };
}

/** Fills in whichever end of the period is missing. `now` is in microseconds. */
export function withPeriod(values: SearchValues, now: number): SearchValues {
  const end = values.end ?? now;
  const length = (parseDuration(values.lookback) ?? parseDuration(SERVER_LOOKBACK)!) / MICROSECOND;
  return { ...values, start: values.start ?? Math.max(0, Math.round(end - length)), end };
}

/** A lookback without what it once came to, so that it counts from the moment of its next use. */
export const unpinned = (values: SearchValues): SearchValues =>
  values.lookback === CUSTOM_PERIOD ? values : { ...values, start: undefined, end: undefined };

/** The parameters of Jaeger UI's search URL. */
export function writeSearch(values: SearchValues): URLSearchParams {
  const { service, operation, minDuration, maxDuration, traceql, limit, lookback, start, end } = values;
  const { tags } = parseTags(values.tags);
  const tagsText = tags && Object.keys(tags).length > 0 ? JSON.stringify(tags) : values.tags.trim();
  const filters = traceql.trim() ? { traceql } : { service, operation, tags: tagsText, minDuration, maxDuration };
  const all = { ...filters, limit, lookback, start, end };
  return new URLSearchParams(
    Object.entries(all).flatMap(([name, value = '']) => (value === '' ? [] : [[name, String(value)]])),
  );
}

/** The route of a search, for links from other pages. */
export function searchUrl(values: Partial<SearchValues>, config: UiConfig['search']): string {
  const lookback = values.start === undefined ? {} : { lookback: CUSTOM_PERIOD };
  return `/search?${writeSearch({ ...blankSearch(config), ...lookback, ...values })}`;
}

function findFilterProblems(values: SearchValues): SearchProblems {
  const problems: SearchProblems = {};
  if (values.service === '') problems.service = 'Choose a service.';
  const { problem } = parseTags(values.tags);
  if (problem) problems.tags = problem;
  const [least, most] = (['minDuration', 'maxDuration'] as const).map((field) => {
    const duration = parseDuration(values[field]);
    if (duration === null && values[field].trim()) problems[field] = 'Use a unit, as in 1.2s or 500us.';
    return duration;
  });
  if (least && most && most < least) problems.maxDuration = 'This is below the minimum duration.';
  return problems;
}

export function findProblems(values: SearchValues): SearchProblems {
  const problems = values.traceql.trim() ? {} : findFilterProblems(values);
  const { start, end } = values;
  if (start === undefined) problems.start = 'Give a date and time.';
  if (end === undefined) problems.end = 'Give a date and time.';
  else if (start !== undefined && end <= start) problems.end = 'The period must end after it starts.';
  return problems;
}

/** What the form's filters ask for, as far as they can be read. */
export function conditionsOf(values: SearchValues): Partial<TraceQuery> {
  return {
    service: values.service === ALL_SERVICES ? '' : values.service,
    operation: values.operation,
    tags: parseTags(values.tags).tags,
    minDuration: values.minDuration.trim(),
    maxDuration: values.maxDuration.trim(),
  };
}

/** Undefined if the values have a problem. */
export function toQuery(values: SearchValues): TraceQuery | undefined {
  if (Object.keys(findProblems(values)).length > 0) return undefined;
  const { traceql, start, end, limit } = values;
  return { ...(traceql.trim() ? { traceQl: traceql.trim() } : conditionsOf(values)), start, end, limit };
}

/** The traces that `traceID` and `span` name, each once, and by `traceKey` the span IDs to highlight in them. */
export function readListedTraces(params: URLSearchParams): { traceIds: string[]; spanIds: Map<string, string> } {
  const ids = params.getAll('traceID');
  const spanIds = new Map<string, string>();
  for (const link of params.getAll('span')) {
    const [, spans, traceId] = /^(.*)@(.+)$/.exec(link) ?? [];
    if (!traceId) continue;
    ids.push(traceId);
    spanIds.set(traceKey(traceId), `${spanIds.get(traceKey(traceId)) ?? ''} ${spans}`.trim());
  }
  return { traceIds: [...new Map(ids.filter(Boolean).map((id) => [traceKey(id), id])).values()], spanIds };
}
