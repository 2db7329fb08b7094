import type { Field, Message } from '../../protobuf/decoder';

// OTLP's messages, whole: the viewer shows only some fields, but the receiver passes all of them on.

const ANY_VALUE: Message = {
  1: ['stringValue', 'string'],
  2: ['boolValue', 'bool'],
  3: ['intValue', 'int64'],
  4: ['doubleValue', 'double'],
  7: ['bytesValue', 'bytes', 'encoded'],
};
export const KEY_VALUE: Message = { 1: ['key', 'string'], 2: ['value', ANY_VALUE] };
ANY_VALUE[5] = ['arrayValue', { 1: ['values', ANY_VALUE, 'repeated'] }, 'encoded'];
ANY_VALUE[6] = ['kvlistValue', { 1: ['values', KEY_VALUE, 'repeated'] }, 'encoded'];

const dropped = (what: string): Field => [`dropped${what}Count`, 'uint32'];

const NAME: Field = ['name', 'string'];
const ATTRIBUTES: Field = ['attributes', KEY_VALUE, 'repeated'];
const FLAGS: Field = ['flags', 'fixed32'];
const SCHEMA_URL: Field = ['schemaUrl', 'string'];
const CONTEXT: Message = { 1: ['traceId', 'id'], 2: ['spanId', 'id'], 3: ['traceState', 'string'] };

export const RESOURCE: Message = { 1: ATTRIBUTES, 2: dropped('Attributes') };
export const SCOPE: Message = { 1: NAME, 2: ['version', 'string'], 3: ATTRIBUTES, 4: dropped('Attributes') };
export const STATUS: Message = { 2: ['message', 'string'], 3: ['code', 'enum'] };
export const SPAN: Message = {
  ...CONTEXT,
  4: ['parentSpanId', 'id'],
  5: NAME,
  6: ['kind', 'enum'],
  7: ['startTimeUnixNano', 'fixed64'],
  8: ['endTimeUnixNano', 'fixed64'],
  9: ATTRIBUTES,
  10: dropped('Attributes'),
  11: ['events', { 1: ['timeUnixNano', 'fixed64'], 2: NAME, 3: ATTRIBUTES, 4: dropped('Attributes') }, 'repeated'],
  12: dropped('Events'),
  13: ['links', { ...CONTEXT, 4: ATTRIBUTES, 5: dropped('Attributes'), 6: FLAGS }, 'repeated'],
  14: dropped('Links'),
  15: ['status', STATUS],
  16: FLAGS,
};

/** Before OTLP 1.0, spans were grouped by instrumentation library, in a field of this number and the same shape. */
export const LIBRARY_SPANS = 1000;

const SCOPE_SPANS: Field = [
  'scopeSpans',
  { 1: ['scope', SCOPE], 2: ['spans', SPAN, 'repeated'], 3: SCHEMA_URL },
  'repeated',
];
const RESOURCE_SPANS: Message = {
  1: ['resource', RESOURCE],
  2: SCOPE_SPANS,
  3: SCHEMA_URL,
  [LIBRARY_SPANS]: SCOPE_SPANS,
};

export const REQUEST: Message = { 1: ['resourceSpans', RESOURCE_SPANS, 'repeated'] };

export const LOG_RECORD: Message = {
  1: ['timeUnixNano', 'fixed64'],
  2: ['severityNumber', 'enum'],
  3: ['severityText', 'string'],
  5: ['body', ANY_VALUE],
  6: ATTRIBUTES,
  7: dropped('Attributes'),
  8: FLAGS,
  9: ['traceId', 'id'],
  10: ['spanId', 'id'],
  11: ['observedTimeUnixNano', 'fixed64'],
  12: ['eventName', 'string'],
};

const RESOURCE_LOGS: Message = {
  1: ['resource', RESOURCE],
  2: ['scopeLogs', { 1: ['scope', SCOPE], 2: ['logRecords', LOG_RECORD, 'repeated'], 3: SCHEMA_URL }, 'repeated'],
  3: SCHEMA_URL,
};

export const LOGS_REQUEST: Message = { 1: ['resourceLogs', RESOURCE_LOGS, 'repeated'] };
