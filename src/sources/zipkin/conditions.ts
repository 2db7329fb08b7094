import { MICROSECOND } from '../../trace/time';
import type { Parameters } from '../http';
import { durationBounds, type TraceQuery } from '../query';
import type { Tags } from '../tags';

/** Spoor shows these as attributes, but Zipkin keeps them outside a span's tags, where its search does not look. */
const NOT_TAGS = /^(span\.kind|service\.name|event|ip|ipv6|port|peer\.(service|ipv4|ipv6|port))$/;

/** `annotationQuery` has no quotes: it is split at " and ", and its keys and values are trimmed. */
const isPlain = (text: string): boolean => text !== '' && text === text.trim() && !` ${text} `.includes(' and ');

/** The parameters of a search but for its period, and the tags that Zipkin cannot be asked for. */
export function conditionsOf(query: TraceQuery): { parameters: Parameters; unasked: Tags } {
  const terms: string[] = [];
  const unasked: [string, string][] = [];
  for (const [key, value] of Object.entries(query.tags ?? {})) {
    const isTag = isPlain(key) && !key.includes('=') && !NOT_TAGS.test(key) && (key !== 'error' || value !== 'false');
    // Any `error` tag marks a failure, whatever it says.
    if (key === 'error' && value === 'true') terms.push(key);
    else if (isTag && isPlain(value)) terms.push(`${key}=${value}`);
    else {
      if (isTag) terms.push(key);
      unasked.push([key, value]);
    }
  }
  const [min, max] = durationBounds(query).map((nanos) => nanos / MICROSECOND);
  // Zipkin refuses a minimum of zero, and a maximum without a minimum.
  const minDuration = min > 0 || max < Infinity ? Math.max(1, Math.ceil(min)) : undefined;
  const parameters = {
    serviceName: query.service,
    spanName: query.operation,
    annotationQuery: terms.join(' and '),
    minDuration,
    maxDuration: max < Infinity ? Math.max(minDuration!, Math.floor(max)) : undefined,
    limit: query.limit,
  };
  return { parameters, unasked: Object.fromEntries(unasked) };
}
