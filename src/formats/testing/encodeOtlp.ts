import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';

// The field numbers are those of opentelemetry-proto, written out here apart from the reader's tables.

const delimited = (writer, field) => writer.tag(field, WireType.LengthDelimited);

function message(writer, field, value, write) {
  if (value === undefined) return;
  delimited(writer, field).fork();
  write(writer, value);
  writer.join();
}

const each = (writer, field, values, write) => values?.forEach((value) => message(writer, field, value, write));
const text = (writer, field, value) => value !== undefined && delimited(writer, field).string(value);
const id = (writer, field, hex) => hex !== undefined && delimited(writer, field).bytes(Buffer.from(hex, 'hex'));
const time = (writer, field, value) => value !== undefined && writer.tag(field, WireType.Bit64).fixed64(value);
const varint = (writer, field, value) => value !== undefined && writer.tag(field, WireType.Varint).int64(value);

function anyValue(writer, value) {
  text(writer, 1, value.stringValue);
  if ('boolValue' in value) varint(writer, 2, Number(value.boolValue));
  varint(writer, 3, value.intValue);
  if ('doubleValue' in value) writer.tag(4, WireType.Bit64).double(Number(value.doubleValue));
  message(writer, 5, value.arrayValue, (_, { values }) => each(writer, 1, values, anyValue));
  message(writer, 6, value.kvlistValue, (_, { values }) => each(writer, 1, values, keyValue));
  if ('bytesValue' in value) delimited(writer, 7).bytes(Buffer.from(value.bytesValue, 'base64'));
}

function keyValue(writer, { key, value }) {
  text(writer, 1, key);
  message(writer, 2, value, anyValue);
}

function span(writer, value) {
  id(writer, 1, value.traceId);
  id(writer, 2, value.spanId);
  text(writer, 3, value.traceState);
  id(writer, 4, value.parentSpanId);
  text(writer, 5, value.name);
  varint(writer, 6, value.kind);
  time(writer, 7, value.startTimeUnixNano);
  time(writer, 8, value.endTimeUnixNano);
  each(writer, 9, value.attributes, keyValue);
  varint(writer, 10, value.droppedAttributesCount);
  each(writer, 11, value.events, (_, event) => {
    time(writer, 1, event.timeUnixNano);
    text(writer, 2, event.name);
    each(writer, 3, event.attributes, keyValue);
  });
  each(writer, 13, value.links, (_, link) => {
    id(writer, 1, link.traceId);
    id(writer, 2, link.spanId);
    each(writer, 4, link.attributes, keyValue);
  });
  message(writer, 15, value.status, (_, status) => {
    text(writer, 2, status.message);
    varint(writer, 3, status.code);
  });
  writer.tag(16, WireType.Bit32).fixed32(0x101);
}

/** An OTLP request, given in its JSON form, as protobuf. `writeRecord` writes something else in place of each span. */
export function encodeOtlp(request, { scopeField = 2, writeRecord = span } = {}) {
  const writer = new BinaryWriter();
  each(writer, 1, request.resourceSpans, (_, group) => {
    message(writer, 1, group.resource, (_, { attributes }) => each(writer, 1, attributes, keyValue));
    each(writer, scopeField, group.scopeSpans, (_, { scope, spans }) => {
      message(writer, 1, scope, (_, { name, version, attributes }) => {
        text(writer, 1, name);
        text(writer, 2, version);
        each(writer, 3, attributes, keyValue);
      });
      each(writer, 2, spans, writeRecord);
    });
    text(writer, 3, 'https://opentelemetry.io/schemas/1.26.0');
  });
  return Buffer.from(writer.finish());
}

function logRecord(writer, value) {
  time(writer, 1, value.timeUnixNano);
  varint(writer, 2, value.severityNumber);
  text(writer, 3, value.severityText);
  message(writer, 5, value.body, anyValue);
  each(writer, 6, value.attributes, keyValue);
  id(writer, 9, value.traceId);
  id(writer, 10, value.spanId);
  time(writer, 11, value.observedTimeUnixNano);
  text(writer, 12, value.eventName);
}

/** A request of logs, given in its JSON form, as protobuf. Its envelope has the field numbers of that of spans. */
export function encodeOtlpLogs({ resourceLogs }) {
  const resourceSpans = resourceLogs.map(({ resource, scopeLogs }) => ({
    resource,
    scopeSpans: scopeLogs.map(({ scope, logRecords }) => ({ scope, spans: logRecords })),
  }));
  return encodeOtlp({ resourceSpans }, { writeRecord: logRecord });
}

/** A request as the collector's file exporter writes it. */
export function framed(bytes) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}
