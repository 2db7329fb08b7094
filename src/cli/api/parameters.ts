import { isObject } from '../../formats/json/values';
import { parseOrUndefined } from '../../sources/http';
import { closedPeriod, durationBounds, type Period, type TraceQuery } from '../../sources/query';
import type { Tags } from '../../sources/tags';
import { parseDuration } from '../../trace/parseDuration';
import { DAY, epochMicros, MICROSECOND, parseIsoTime, type EpochNanos } from '../../trace/time';
import { ApiError } from './replies';

const DEFAULT_LIMIT = 100;

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;

/** Go's syntax has no days, weeks, `min` or spaces. */
const asGoDuration = (text: string): string | null =>
  /[dw\s]|min/i.test(text) || parseDuration(text) === null ? null : text;

const parseRfc3339 = (text: string): EpochNanos | null => (RFC_3339.test(text) ? parseIsoTime(text) : null);

function parseTags(text: string): [string, string][] | null {
  const tags = parseOrUndefined(text);
  const isSound = isObject(tags) && Object.values(tags).every((value) => typeof value === 'string');
  return isSound ? Object.entries(tags as Tags) : null;
}

function parseTag(text: string): [string, string] | null {
  const colon = text.indexOf(':');
  return colon < 0 ? null : [text.slice(0, colon), text.slice(colon + 1)];
}

/** A kind of parameter value. `parse` gives null for a malformed one. */
interface Syntax<T> {
  expected: string;
  parse: (text: string) => T | null;
}

const inMicros = (microsInUnit: number, unitName: string): Syntax<number> => ({
  expected: `a whole number of ${unitName}`,
  parse: (text) => (/^-?\d{1,19}$/.test(text) ? Number(text) * microsInUnit : null),
});

const TEXT: Syntax<string> = { expected: 'text', parse: (text) => text };
const COUNT: Syntax<number> = { expected: 'a whole number', parse: (text) => (/^\d+$/.test(text) ? +text : null) };
const MICROS = inMicros(1, 'microseconds');
const MILLIS = inMicros(1000, 'milliseconds');
const DURATION: Syntax<string> = { expected: 'a duration such as 500us, 1.2s or 1h30m', parse: asGoDuration };
const TIME: Syntax<EpochNanos> = { expected: 'an RFC 3339 time', parse: parseRfc3339 };
const TAGS: Syntax<[string, string][]> = { expected: 'a JSON object whose values are strings', parse: parseTags };
const TAG: Syntax<[string, string]> = { expected: 'key:value', parse: parseTag };

/** The values under any of these names. An empty one counts as missing. */
function readAll<T>(parameters: URLSearchParams, { expected, parse }: Syntax<T>, ...names: string[]): T[] {
  return names.flatMap((name) =>
    parameters
      .getAll(name)
      .filter((text) => text !== '')
      .map((text) => {
        const value = parse(text);
        if (value === null) throw new ApiError(400, `malformed parameter '${name}': expected ${expected}, not ${text}`);
        return value;
      }),
  );
}

const read = <T>(parameters: URLSearchParams, syntax: Syntax<T>, ...names: string[]): T | undefined =>
  readAll(parameters, syntax, ...names)[0];

function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new ApiError(400, `parameter '${name}' is required`);
  return value;
}

function withOrderedDurations(query: TraceQuery): TraceQuery {
  const [min, max] = durationBounds(query);
  if (max < min) throw new ApiError(400, 'the maximum duration must not be below the minimum duration');
  return query;
}

export const serviceParameter = (parameters: URLSearchParams): string =>
  required(read(parameters, TEXT, 'service'), 'service');

export function classicQuery(parameters: URLSearchParams): TraceQuery {
  return withOrderedDurations({
    service: serviceParameter(parameters),
    operation: read(parameters, TEXT, 'operation'),
    start: read(parameters, MICROS, 'start') ?? closedPeriod({}, 2 * DAY).start,
    end: read(parameters, MICROS, 'end') ?? Date.now() * 1000,
    minDuration: read(parameters, DURATION, 'minDuration'),
    maxDuration: read(parameters, DURATION, 'maxDuration'),
    tags: Object.fromEntries([...readAll(parameters, TAG, 'tag'), ...readAll(parameters, TAGS, 'tags').flat()]),
    limit: read(parameters, COUNT, 'limit') || DEFAULT_LIMIT,
  });
}

export function v3Query(parameters: URLSearchParams): TraceQuery {
  const field = <T>(syntax: Syntax<T>, ...names: string[]): T | undefined =>
    read(parameters, syntax, ...names.map((name) => `query.${name}`));
  const start = required(field(TIME, 'startTimeMin', 'start_time_min'), 'query.startTimeMin');
  const end = required(field(TIME, 'startTimeMax', 'start_time_max'), 'query.startTimeMax');
  if (start >= end) throw new ApiError(400, 'query.startTimeMin must be before query.startTimeMax');
  return withOrderedDurations({
    service: field(TEXT, 'serviceName', 'service_name'),
    operation: field(TEXT, 'operationName', 'operation_name'),
    start: epochMicros(start),
    end: epochMicros(end),
    minDuration: field(DURATION, 'durationMin', 'duration_min'),
    maxDuration: field(DURATION, 'durationMax', 'duration_max'),
    tags: Object.fromEntries(field(TAGS, 'attributes') ?? []),
    traceQl: field(TEXT, 'traceql'),
    limit: field(COUNT, 'searchDepth', 'search_depth', 'num_traces') || DEFAULT_LIMIT,
  });
}

export function dependencyPeriod(parameters: URLSearchParams): Period {
  const lookback = read(parameters, MILLIS, 'lookback');
  return closedPeriod(
    { end: read(parameters, MILLIS, 'endTs') },
    lookback === undefined ? DAY : lookback * MICROSECOND,
  );
}
