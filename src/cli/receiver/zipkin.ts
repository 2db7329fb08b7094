import { asObject, asObjects, asText, isObject, parseExact, type JsonObject } from '../../formats/json/values';
import { decodeMessage, type Message } from '../../formats/protobuf/decoder';
import { ZIPKIN } from '../../formats/zipkin/v2';
import { EMPTY_RESOURCE } from '../../trace/span';
import { batchOfRecords } from './fromRecords';
import type { Batch } from './otlp/batch';

function batchOfSpans(spans: JsonObject[]): Batch {
  const records = spans.map((span) => ZIPKIN.toRecord(span));
  const batch = batchOfRecords(records.map((record) => ({ record, resource: record.resource ?? EMPTY_RESOURCE })));
  return { ...batch, hasFragments: true };
}

export function batchOfZipkinJson(body: Buffer): Batch {
  const spans = body.length === 0 ? [] : parseExact(new TextDecoder().decode(body));
  if (!Array.isArray(spans) || !spans.every(isObject)) throw new Error('it must be a list of spans');
  // Read as version 2, these would lose their tags and their service.
  if (spans.some((span) => 'binaryAnnotations' in span)) throw new Error("it has spans of Zipkin's version 1");
  return batchOfSpans(spans);
}

const ENDPOINT: Message = { 1: ['serviceName', 'string'], 2: ['ipv4', 'id'], 3: ['ipv6', 'id'], 4: ['port', 'uint32'] };

const SPAN: Message = {
  1: ['traceId', 'id'],
  2: ['parentId', 'id'],
  3: ['id', 'id'],
  4: ['kind', 'enum'],
  5: ['name', 'string'],
  6: ['timestamp', 'fixed64'],
  7: ['duration', 'int64'],
  8: ['localEndpoint', ENDPOINT],
  9: ['remoteEndpoint', ENDPOINT],
  10: ['annotations', { 1: ['timestamp', 'fixed64'], 2: ['value', 'string'] }, 'repeated'],
  11: ['tags', { 1: ['key', 'string'], 2: ['value', 'string'] }, 'repeated'],
  13: ['shared', 'bool'],
};

const KINDS = [undefined, 'CLIENT', 'SERVER', 'PRODUCER', 'CONSUMER'];

/** The addresses were read as hex. */
function endpointJson(endpoint: JsonObject): JsonObject {
  const [ipv4, ipv6] = [asText(endpoint.ipv4), asText(endpoint.ipv6)];
  return { ...endpoint, ipv4: Buffer.from(ipv4, 'hex').join('.'), ipv6: ipv6.replace(/(.{4})(?!$)/g, '$1:') };
}

export function batchOfZipkinProtobuf(body: Buffer): Batch {
  const { spans } = decodeMessage(body, { 1: ['spans', SPAN, 'repeated'] });
  return batchOfSpans(
    asObjects(spans).map((span) => ({
      ...span,
      kind: KINDS[Number(span.kind)],
      localEndpoint: endpointJson(asObject(span.localEndpoint)),
      remoteEndpoint: endpointJson(asObject(span.remoteEndpoint)),
      tags: Object.fromEntries(asObjects(span.tags).map(({ key, value }) => [asText(key), asText(value)])),
    })),
  );
}
