import type { SpanRecord } from '../../trace/span';
import { PYTHON_CONSOLE } from '../console/python';
import { jsonFormat } from '../json/reading';
import { asObject, type JsonObject } from '../json/values';

function toRecord(span: JsonObject): SpanRecord {
  // Phoenix takes the kind out of the attributes, and calls a span that had none UNKNOWN.
  const kind = span.span_kind && span.span_kind !== 'UNKNOWN' ? { 'openinference.span.kind': span.span_kind } : {};
  return PYTHON_CONSOLE.toRecord({
    ...span,
    status: { status_code: span.status_code, description: span.status_message },
    attributes: { ...kind, ...asObject(span.attributes) },
  });
}

/** A span of Phoenix's REST API. */
export const PHOENIX = jsonFormat(toRecord);
