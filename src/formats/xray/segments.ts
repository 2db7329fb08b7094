import type { Attribute, SpanRecord } from '../../trace/span';
import { SECOND, type EpochNanos } from '../../trace/time';
import { FormatError } from '../errors';
import type { Converter } from '../format';
import {
  asNanos,
  asObject,
  asObjects,
  asText,
  attributesOfObject,
  inferAttribute,
  isObject,
  parseEmbedded,
  type Json,
  type JsonObject,
} from '../json/values';
import { durationBetween, namedEvent, recordOf } from '../otlp/fields';
import { present } from '../otlp/span';

const READ_FIELDS = new Set(
  'id name trace_id parent_id start_time end_time subsegments annotations http error'.split(' '),
);

/** Seconds since 1970 in a double hold no finer time than microseconds; further digits are rounding noise. */
function momentOf(value: Json | undefined): EpochNanos | null {
  const nanos = asNanos(value, SECOND);
  return nanos === null ? null : ((nanos + 500n) / 1000n) * 1000n;
}

const under = (prefix: string, value: Json | undefined): Attribute[] =>
  attributesOfObject(value).map((attribute) => ({ ...attribute, key: `${prefix}.${attribute.key}` }));

function attributesOf(segment: JsonObject): Attribute[] {
  const { request, response } = asObject(segment.http);
  const { status, ...rest } = asObject(response);
  const others = Object.entries(segment).filter(([key]) => !READ_FIELDS.has(key));
  return [
    ...attributesOfObject(segment.annotations),
    ...under('http.request', request),
    ...under('http.response', status === undefined ? rest : { status_code: status, ...rest }),
    ...others.flatMap(([key, value]) => (isObject(value) ? under(key, value) : inferAttribute(key, value))),
  ];
}

interface Nested {
  segment: JsonObject;
  parentId: Json | undefined;
  isSubsegment: boolean;
}

function recordsOf(document: JsonObject, traceId: Json | undefined): SpanRecord[] {
  const isAlone = document.type === 'subsegment';
  const resource = { serviceName: isAlone ? '' : asText(document.name), attributes: [] };
  const all: Nested[] = [{ segment: document, parentId: document.parent_id, isSubsegment: isAlone }];
  for (const { segment } of all) {
    for (const child of asObjects(segment.subsegments))
      all.push({ segment: child, parentId: segment.id, isSubsegment: true });
  }
  return all.map(({ segment, parentId, isSubsegment }) => {
    const [start, end] = [momentOf(segment.start_time), momentOf(segment.end_time)];
    const cause = asObject(segment.cause);
    const exceptions = asObjects(cause.exceptions);
    const isCall = segment.namespace === 'remote' || segment.namespace === 'aws';
    return recordOf({
      traceId: asText(document.trace_id ?? traceId).replace(/^1-([\da-f]{8})-/i, '$1'),
      spanId: segment.id,
      parentId,
      name: segment.name,
      start,
      duration: durationBetween(start, end),
      kind: !isSubsegment ? 'server' : isCall ? 'client' : '',
      status: segment.error === true || segment.fault === true ? 'error' : '',
      statusMessage: cause.message ?? exceptions.at(0)?.message,
      attributes: attributesOf(segment),
      events: exceptions.map(({ type, message }) =>
        namedEvent('exception', end ?? start, [
          ...present('exception.type', type),
          ...present('exception.message', message),
        ]),
      ),
      resource,
    });
  });
}

/** The API gives a segment's document as JSON text, and the console as an object. */
function documentOf({ Id, Document }: JsonObject): JsonObject {
  const document = parseEmbedded(Document);
  if (isObject(document)) return document;
  throw new FormatError(
    'malformed',
    `is an AWS X-Ray trace whose segment ${asText(Id).slice(0, 32)} is not valid JSON`,
  );
}

const tracesIn = (object: JsonObject): JsonObject[] =>
  'Segments' in object ? [object] : asObjects(object.Traces ?? Object.values(object).filter(isObject));

/** A reply to `batch-get-traces`, one of its traces, traces by their IDs, or a segment's document. */
export const xraySegments: Converter = () => (object) =>
  'trace_id' in object
    ? recordsOf(object, '')
    : tracesIn(object).flatMap(({ Id, Segments }) =>
        asObjects(Segments).flatMap((segment) => recordsOf(documentOf(segment), Id)),
      );
