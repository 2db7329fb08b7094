import type { SpanRecord } from '../../trace/span';
import { PYTHON_CONSOLE } from '../console/python';
import { jsonFormat } from '../json/reading';
import { asObject, asText, isObject, type Json, type JsonObject } from '../json/values';

const COLUMN_PREFIX = 'attributes.';

/** Phoenix keeps attributes as a tree, and only its REST API gives them back under OpenInference's flat names. */
function flattened(key: string, value: Json | undefined): [string, Json][] {
  if (value === null || value === undefined) return [];
  const isTree = isObject(value) || (Array.isArray(value) && value.some(isObject));
  if (!isTree) return [[key, value]];
  return Object.entries(value).flatMap(([inner, member]) => flattened(`${key}.${inner}`, member));
}

/** pandas writes a time as milliseconds since 1970. */
const timeOf = (value: Json | undefined): Json | undefined =>
  /^\d{13}$/.test(asText(value)) ? `${asText(value)}000000` : value;

function toRecord(span: JsonObject): SpanRecord {
  // Phoenix takes the kind out of the attributes, and calls a span that had none UNKNOWN.
  const kind = span.span_kind && span.span_kind !== 'UNKNOWN' ? { 'openinference.span.kind': span.span_kind } : {};
  const attributes = [
    ...Object.entries(asObject(span.attributes)).flatMap(([key, value]) => flattened(key, value)),
    ...Object.entries(span).flatMap(([key, value]) =>
      key.startsWith(COLUMN_PREFIX) ? flattened(key.slice(COLUMN_PREFIX.length), value) : [],
    ),
  ];
  return PYTHON_CONSOLE.toRecord({
    ...span,
    context: span.context ?? { trace_id: span['context.trace_id'], span_id: span['context.span_id'] },
    start_time: timeOf(span.start_time),
    end_time: timeOf(span.end_time),
    status: { status_code: span.status_code, description: span.status_message },
    attributes: { ...kind, ...Object.fromEntries(attributes) },
  });
}

/** A span of Phoenix's REST API or downloads, or a row of its data frame of spans. */
export const PHOENIX = jsonFormat(toRecord);
