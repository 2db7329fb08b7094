import type { TracePart } from '../../../trace/joinParts';
import type { LogPart, LogRecords } from '../../../trace/logs/logRecords';
import type { Attribute } from '../../../trace/span';
import type { SpanRecords } from '../../../trace/spanRecords';

/** What V8 takes for each thing that the store keeps, rounded up. A test of the store holds them to the real figures. */
export const BYTES = {
  input: 6500,
  record: 110,
  part: 900,
  logInput: 2000,
  logRecord: 12,
  origin: 150,
  attribute: 90,
  operation: 250,
  entry: 48,
  string: 32,
};

/** A string takes two bytes a character unless all of them are Latin. */
export const bytesOfText = (text: string): number => BYTES.string + text.length * 2;

const sum = <T>(items: Iterable<T>, sizeOf: (item: T) => number): number =>
  [...items].reduce((total, item) => total + sizeOf(item), 0);

const bytesOfAttributes = (attributes: readonly Attribute[]): number =>
  sum(attributes, ({ key, value }) => BYTES.attribute + bytesOfText(key) + bytesOfText(String(value)));

function bytesOfRecords(records: SpanRecords): number {
  const columns = Object.values(records).filter((column) => ArrayBuffer.isView(column));
  const origins = records.origins.items;
  const resources = new Set(origins.map(({ resource }) => resource));
  const shared = new Set([...resources, ...origins].map(({ attributes }) => attributes));
  return (
    BYTES.input +
    sum([...columns, ...records.blocks.items], ({ buffer }) => buffer.byteLength) +
    records.count * BYTES.record +
    origins.length * BYTES.origin +
    sum(resources, ({ serviceName }) => BYTES.origin + bytesOfText(serviceName)) +
    sum(shared, bytesOfAttributes) +
    sum(records.texts.items, (text) => BYTES.entry + bytesOfText(text))
  );
}

/** The memory that the parts of one input keep from being freed, for as long as any one of them is held. */
export function footprintOf(parts: readonly TracePart[]): number {
  return parts.length * BYTES.part + sum(new Set(parts.map(({ records }) => records)), bytesOfRecords);
}

function bytesOfLogRecords(records: LogRecords): number {
  const origins = records.origins.items;
  return (
    BYTES.logInput +
    sum([records.cells, ...records.blocks.items], ({ buffer }) => buffer.byteLength) +
    records.count * BYTES.logRecord +
    sum(origins, ({ service, attributes }) => BYTES.origin + bytesOfText(service) + bytesOfAttributes(attributes)) +
    sum(records.traceIds.items, (traceId) => BYTES.entry + bytesOfText(traceId))
  );
}

/** The same for log records, with the fingerprints of their lines. */
export function logFootprintOf(parts: readonly LogPart[], fingerprints: readonly string[]): number {
  return (
    parts.length * BYTES.part +
    sum(new Set(parts.map(({ records }) => records)), bytesOfLogRecords) +
    sum(fingerprints, (fingerprint) => BYTES.entry + bytesOfText(fingerprint))
  );
}
