import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { readRecord, resourceOf } from '../../trace/readSpan';
import { currentKey } from '../../trace/renamedKeys';
import { attributeText, type Attribute, type Resource } from '../../trace/span';
import { Flag, hasFlag, serviceOf, type SpanIndex } from '../../trace/table';
import { pacedLoop, type Pace } from '../common/pacing';
import { Dictionary } from './dictionary';

/** An attribute within one service. One that was renamed goes by the name under which it was first met. */
export interface Field {
  service: string;
  key: string;
  ofEvent: boolean;
  /** The least depth of a span that has it. */
  depth: number;
  distinctValues: number;
  /** Some of its values were not kept, so a trace may have one that its digest lacks. */
  overflowed: boolean;
}

interface FieldValue {
  field: number;
  text: string;
}

interface TraceAttributes {
  /** For each value a span that has it. */
  values: Map<number, SpanIndex>;
  /** For each field of numbers its largest. */
  numbers: Map<number, { value: number; span: SpanIndex }>;
  isSampled: boolean;
}

/** Of a larger trace, about this many spans are read, and as many again that fail or are first of their operation. */
const MAX_READ_SPANS = 2000;
// These bound the memory that IDs and long texts can take. Values that are left out are noted in `overflowed`.
const MAX_VALUES_IN_TRACE = 32;
const MAX_VALUES_OF_FIELD = 2000;
const MAX_VALUES = 200_000;
const MAX_FIELDS = 20_000;
const MAX_CHARACTERS = 200;

/** A long text keeps its start, and a hash that tells it from others with that start. */
function compact(text: string): string {
  if (text.length <= MAX_CHARACTERS) return text;
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return `${text.slice(0, MAX_CHARACTERS)}… #${(hash >>> 0).toString(16)}`;
}

/** The attributes of spans, their resources and their events, over many traces, in bounded room. */
export class AttributeIndex {
  readonly fields = new Dictionary<Field>();
  readonly values = new Dictionary<FieldValue>();
  private readonly services = new Numbering<string>();

  async read(trace: Trace, operationOf: (span: SpanIndex) => number, pace: Pace): Promise<TraceAttributes> {
    const { table } = trace;
    const step = Math.ceil(table.count / MAX_READ_SPANS);
    const found: TraceAttributes = { values: new Map(), numbers: new Map(), isSampled: step > 1 };
    const valueCounts = new Map<number, number>();

    const note = ({ key, type, value }: Attribute, span: SpanIndex, ofEvent: boolean): void => {
      const id = this.fieldOf(serviceOf(table, span), key, ofEvent);
      if (id === undefined) return;
      const field = this.fields.entries[id];
      field.depth = Math.min(field.depth, table.depth[span]);
      const number = type === 'int64' || type === 'float64' ? Number(value) : NaN;
      if (Number.isFinite(number) && number > (found.numbers.get(id)?.value ?? -Infinity)) {
        found.numbers.set(id, { value: number, span });
      }
      const count = valueCounts.get(id) ?? 0;
      const valueId = count < MAX_VALUES_IN_TRACE ? this.valueOf(id, compact(attributeText(value))) : undefined;
      if (valueId === undefined) field.overflowed = true;
      else if (!found.values.has(valueId)) {
        found.values.set(valueId, span);
        valueCounts.set(id, count + 1);
      }
    };

    const [resources, kinds] = [new Set<Resource>(), new Set<number>()];
    await pacedLoop(table.count, pace, (span) => {
      const kind = operationOf(span) * 2 + Number(hasFlag(table, span, Flag.Error));
      if (span % step !== 0 && (kinds.has(kind) || kinds.size >= MAX_READ_SPANS)) return;
      kinds.add(kind);
      const { attributes, events } = readRecord(trace, span);
      const resource = resourceOf(trace, span);
      for (const attribute of attributes) note(attribute, span, false);
      if (!resources.has(resource)) for (const attribute of resource.attributes) note(attribute, span, false);
      resources.add(resource);
      for (const event of events) for (const attribute of event.attributes) note(attribute, span, true);
    });
    return found;
  }

  /** The number of one attribute's value, or undefined if there is no room for it. */
  numberOf(service: string, key: string, text: string): number | undefined {
    const field = this.fieldOf(service, key, false);
    return field === undefined ? undefined : this.valueOf(field, compact(text));
  }

  private fieldOf(service: string, key: string, ofEvent: boolean): number | undefined {
    const [name, scope] = [currentKey(key), this.services.numberOf(service) * 2 + Number(ofEvent)];
    const known = this.fields.find(name, scope);
    if (known !== undefined || this.fields.entries.length >= MAX_FIELDS) return known;
    const field = { service, key, ofEvent, depth: Infinity, distinctValues: 0, overflowed: false };
    return this.fields.intern(name, field, scope);
  }

  private valueOf(field: number, text: string): number | undefined {
    const known = this.values.find(text, field);
    const { distinctValues } = this.fields.entries[field];
    const isFull =
      distinctValues >= (this.values.entries.length < MAX_VALUES ? MAX_VALUES_OF_FIELD : MAX_VALUES_IN_TRACE);
    if (known !== undefined || isFull) return known;
    this.fields.entries[field].distinctValues++;
    // The text may be a slice of a long one, which it would keep alive.
    const copy = [...text].join('');
    return this.values.intern(copy, { field, text: copy }, field);
  }
}
