import type { Trace } from '../../trace/buildTrace';
import { recordOfRow } from '../../trace/readSpan';
import { attributeText, stringAttribute, type Attribute, type Resource } from '../../trace/span';
import type { KeyedAttributes, KeyReader, Origin, RecordFormat, Row } from '../../trace/spanRows';
import { mayContain } from '../search/byteFilter';

/** The values of one key on one span, as text. */
export interface KeyedValues {
  /** The span's own, and then its resource's. */
  direct: string[];
  ofEvents: string[];
}

const NONE: KeyedAttributes = { own: [], ofEvents: [] };

const textOf = ({ value }: Attribute): string => attributeText(value);

/** The readers take `service.name` out of a resource, but it is what users of OpenTelemetry look for. */
const attributesOfResource = ({ serviceName, attributes }: Resource): Attribute[] =>
  serviceName === '' ? attributes : [...attributes, stringAttribute('service.name', serviceName)];

/** Reads one key of a row, decoding as little as its format allows. */
export function keyedValuesReader(trace: Trace, key: string): (row: Row) => KeyedValues {
  const { rows, fragments } = trace;
  const withKey = (attributes: readonly Attribute[]): Attribute[] => attributes.filter((one) => one.key === key);
  const mayHaveKey = mayContain(trace, key);
  const readers = new Map<RecordFormat, KeyReader | null>();
  const shared = new Map<Origin, { ofScope: string[]; ofResource: string[] }>();

  function fromBytes(row: Row, format: RecordFormat): KeyedAttributes | null {
    if (!mayHaveKey(row)) return NONE;
    if (!readers.has(format)) readers.set(format, format.keyReader?.(key) ?? null);
    if ((fragments.size > 0 && fragments.has(row)) || trace.logs?.has(row)) return null;
    return readers.get(format)?.(rows.blockOf(row), rows.byteStart[row], rows.byteEnd[row]) ?? null;
  }

  return (row) => {
    const origin = rows.originOf(row);
    let common = shared.get(origin);
    if (!common) {
      const ofResource = withKey(attributesOfResource(origin.resource)).map(textOf);
      shared.set(origin, (common = { ofScope: withKey(origin.attributes).map(textOf), ofResource }));
    }
    const found = fromBytes(row, origin.format);
    if (found) {
      const direct = found.own.map(textOf);
      for (const text of common.ofScope) direct.push(text);
      for (const text of common.ofResource) direct.push(text);
      return { direct, ofEvents: found.ofEvents.map(textOf) };
    }
    const { attributes, events } = recordOfRow(trace, row);
    return {
      direct: [...withKey(attributes).map(textOf), ...common.ofResource],
      ofEvents: events.flatMap((event) => withKey(event.attributes)).map(textOf),
    };
  };
}
