import { sameTrace } from '../../trace/ids';
import {
  attributeText,
  DROPPED_KEYS,
  findAttribute,
  marksError,
  stringAttribute,
  type Attribute,
  type RecordEvent,
  type RecordReference,
  type Resource,
  type SpanRecord,
} from '../../trace/span';
import { kindOf } from '../../trace/table';
import { attributesOfObject, inferAttribute, parseExact, type JsonObject } from '../json/values';
import { bareNumber } from '../json/writing';
import {
  classicAttributes,
  DROPPED_FIELDS,
  REFERENCE_TYPE_KEY,
  statusName,
  TRACE_WARNINGS_KEY,
  WARNINGS_KEY,
} from './span';

/** OTLP takes up to four levels of JSON for each level of a value. What is deeper than this stays text. */
const MAX_VALUE_LEVELS = 20;

const fitsInt64 = (text: string): boolean => /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

function toAnyValue({ type, value }: Attribute, level = 0): JsonObject {
  if (value === null) return {};
  if (typeof value === 'boolean') return { boolValue: value };
  const text = String(value);
  if (type === 'binary') return { bytesValue: text };
  if (type === 'int64' && fitsInt64(text)) return { intValue: text };
  if (type === 'int64' || type === 'float64') {
    const doubleValue = bareNumber(value);
    if (typeof doubleValue !== 'string' || /^(NaN|-?Infinity)$/.test(text)) return { doubleValue };
  }
  if (type !== 'json' || level === MAX_VALUE_LEVELS) return { stringValue: text };
  const tree = parseExact(text);
  if (!Array.isArray(tree)) return { kvlistValue: { values: toPairs(attributesOfObject(tree), level + 1) } };
  return { arrayValue: { values: tree.map((item) => toAnyValue(inferAttribute('', item), level + 1)) } };
}

function toPairs(attributes: readonly Attribute[], level = 0): JsonObject[] | undefined {
  return orNothing(attributes.map((attribute) => ({ key: attribute.key, value: toAnyValue(attribute, level) })));
}

const orNothing = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

const listAttribute = (key: string, texts: readonly string[]): Attribute[] =>
  texts.length > 0 ? [{ key, type: 'json', value: JSON.stringify(texts) }] : [];

/** Collectors accept only full-length hex. Any other ID stays as it is, since changing it would lose it. */
const padded = (id: string, digits: number): string => (/^[\da-f]+$/.test(id) ? id.padStart(digits, '0') : id);

/**
 * Removes the attribute that stands for a field of OTLP, and gives its text. Where a key repeats, `side` is the end at
 * which a reader will put it back.
 */
function takeText(attributes: Attribute[], key: string, side: 'first' | 'last' = 'last'): string | undefined {
  const at = attributes[side === 'first' ? 'findIndex' : 'findLastIndex']((one) => one.key === key);
  const isText = at >= 0 && attributes[at].type === 'string' && attributes[at].value;
  return isText ? String(attributes.splice(at, 1)[0].value) : undefined;
}

/** Removes the attributes that a reader will make from the kind or the status, if it will make exactly those. */
function takeImplied(attributes: Attribute[], kind: number, status: string): void {
  const implied = classicAttributes([], kind, status, '');
  const found = implied.map(({ key, value }) => {
    const last = attributes.findLast((one) => one.key === key);
    return last?.value === value ? last : undefined;
  });
  const rest = attributes.filter((attribute) => !found.includes(attribute));
  if (found.includes(undefined) || classicAttributes(rest, kind, status, '').length < implied.length) return;
  for (const attribute of found) attributes.splice(attributes.indexOf(attribute!), 1);
}

function takeKind(attributes: Attribute[]): number {
  const kinds = attributes.filter(({ key }) => key === 'span.kind').map(({ value }) => kindOf(attributeText(value)));
  const kind = kinds.find(Boolean) ?? 0;
  takeImplied(attributes, kind, '');
  return kind;
}

function takeStatus(attributes: Attribute[]): JsonObject {
  const isOk = statusName(findAttribute(attributes, 'otel.status_code')?.value) === 'OK';
  const status = attributes.some(marksError) ? 'ERROR' : isOk ? 'OK' : '';
  takeImplied(attributes, 0, status);
  return {
    message: takeText(attributes, 'otel.status_description'),
    code: status === '' ? undefined : status === 'OK' ? 1 : 2,
  };
}

/** Removes the attributes that stand for OTLP's counts of what was dropped, and gives those fields. */
function takeDropped(attributes: Attribute[]): JsonObject {
  const fields: JsonObject = {};
  for (const [nth, key] of Object.values(DROPPED_KEYS).entries()) {
    const [one, another] = attributes.filter((attribute) => attribute.key === key);
    const count = one?.type === 'int64' && !another ? one.value : null;
    if (typeof count !== 'number' || count === 0 || count !== count >>> 0) continue;
    attributes.splice(attributes.indexOf(one), 1);
    fields[DROPPED_FIELDS[nth]] = count;
  }
  return fields;
}

function toEvent(event: RecordEvent): JsonObject {
  const attributes = [...event.attributes];
  return {
    timeUnixNano: event.time?.toString(),
    name: takeText(attributes, 'event', 'first'),
    attributes: toPairs(attributes),
  };
}

function toLink({ type, traceId, spanId, attributes = [] }: RecordReference, ownTraceId: string): JsonObject {
  const marker = type === 'child-of' ? [stringAttribute(REFERENCE_TYPE_KEY, 'child_of')] : [];
  return {
    traceId: padded(traceId || ownTraceId, 32),
    spanId: padded(spanId, 16),
    attributes: toPairs([...marker, ...attributes]),
  };
}

/** A span and its scope. `shared` is how many of the record's attributes, at their end, came from its scope. */
export function toOtlpSpan(record: SpanRecord, traceId: string, shared: number): Record<'span' | 'scope', JsonObject> {
  const own = record.attributes.slice(0, record.attributes.length - shared);
  const ofScope = record.attributes.slice(own.length);
  const takeScope = (key: string): string | undefined =>
    shared > 0 ? takeText(ofScope, key, 'first') : takeText(own, key);
  const scope = { name: takeScope('otel.scope.name'), version: takeScope('otel.scope.version') };
  const [kind, status, traceState] = [takeKind(own), takeStatus(own), takeText(own, 'w3c.tracestate')];
  const dropped = takeDropped(own);
  const first = record.references.find((one) => one.type === 'child-of' && sameTrace(one.traceId || traceId, traceId));
  const parent = first?.attributes ? undefined : first;
  return {
    scope: { ...scope, attributes: toPairs(ofScope) },
    span: {
      traceId: padded(traceId, 32),
      spanId: padded(record.spanId, 16),
      traceState,
      parentSpanId: parent && padded(parent.spanId, 16),
      name: record.name,
      kind,
      startTimeUnixNano: record.start?.toString(),
      endTimeUnixNano: record.duration === null ? undefined : String((record.start ?? 0n) + BigInt(record.duration)),
      attributes: toPairs([...own, ...listAttribute(WARNINGS_KEY, record.warnings)]),
      events: orNothing(record.events.map(toEvent)),
      links: orNothing(record.references.filter((one) => one !== parent).map((one) => toLink(one, traceId))),
      ...dropped,
      status,
    },
  };
}

export function toOtlpResource({ serviceName, attributes }: Resource, traceWarnings: readonly string[]): JsonObject {
  const needsName = serviceName !== '' || findAttribute(attributes, 'service.name');
  const name = needsName ? [stringAttribute('service.name', serviceName)] : [];
  return { attributes: toPairs([...name, ...attributes, ...listAttribute(TRACE_WARNINGS_KEY, traceWarnings)]) };
}
