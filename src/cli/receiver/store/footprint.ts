import type { TracePart } from '../../../trace/joinParts';
import type { LogPart, LogRows } from '../../../trace/logs/logRows';
import type { Attribute } from '../../../trace/span';
import type { SpanRows } from '../../../trace/spanRows';

/** What V8 takes for each thing that the store keeps, rounded up. A test of the store holds them to the real figures. */
export const BYTES = {
  input: 6500,
  row: 110,
  part: 900,
  logInput: 2000,
  logRow: 12,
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

function bytesOfRows(rows: SpanRows): number {
  const columns = Object.values(rows).filter((column) => ArrayBuffer.isView(column));
  const origins = rows.origins.items;
  const resources = new Set(origins.map(({ resource }) => resource));
  const shared = new Set([...resources, ...origins].map(({ attributes }) => attributes));
  return (
    BYTES.input +
    sum([...columns, ...rows.blocks.items], ({ buffer }) => buffer.byteLength) +
    rows.count * BYTES.row +
    origins.length * BYTES.origin +
    sum(resources, ({ serviceName }) => BYTES.origin + bytesOfText(serviceName)) +
    sum(shared, bytesOfAttributes) +
    sum(rows.texts.items, (text) => BYTES.entry + bytesOfText(text))
  );
}

/** The memory that the parts of one input keep from being freed, for as long as any one of them is held. */
export function footprintOf(parts: readonly TracePart[]): number {
  return parts.length * BYTES.part + sum(new Set(parts.map(({ rows }) => rows)), bytesOfRows);
}

function bytesOfLogRows(rows: LogRows): number {
  const origins = rows.origins.items;
  return (
    BYTES.logInput +
    sum([rows.cells, ...rows.blocks.items], ({ buffer }) => buffer.byteLength) +
    rows.count * BYTES.logRow +
    sum(origins, ({ service, attributes }) => BYTES.origin + bytesOfText(service) + bytesOfAttributes(attributes)) +
    sum(rows.traceIds.items, (traceId) => BYTES.entry + bytesOfText(traceId))
  );
}

/** The same for log records, with the fingerprints of their lines. */
export function logFootprintOf(parts: readonly LogPart[], fingerprints: readonly string[]): number {
  return (
    parts.length * BYTES.part +
    sum(new Set(parts.map(({ rows }) => rows)), bytesOfLogRows) +
    sum(fingerprints, (fingerprint) => BYTES.entry + bytesOfText(fingerprint))
  );
}
