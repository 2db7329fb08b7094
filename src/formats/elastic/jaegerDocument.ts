import type { SpanRecord } from '../../trace/span';
import { JAEGER } from '../jaeger/span';
import { jsonFormat } from '../json/reading';
import { asObject, type JsonObject } from '../json/values';
import { attributesOfFields } from './fieldNames';

function toRecord(span: JsonObject): SpanRecord {
  const record = JAEGER.toRecord(span);
  record.attributes = [...record.attributes, ...attributesOfFields(span.tag)];
  if (record.resource) {
    record.resource.attributes = [...record.resource.attributes, ...attributesOfFields(asObject(span.process).tag)];
  }
  return record;
}

/** A span as Jaeger stores it in Elasticsearch, where some or all tags may be fields of the object `tag`. */
export const JAEGER_DOCUMENT = jsonFormat(toRecord);
