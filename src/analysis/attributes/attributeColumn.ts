import { NO_EVENT, type AttributeVisitor } from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { attributeText, type Resource } from '../../trace/span';
import type { RecordIndex } from '../../trace/spanRecords';
import { gather } from '../common/order';
import { pacedBatches, unpaced, type Pace } from '../common/pacing';
import { mayContain } from '../search/byteFilter';
import { attributeReader } from './attributeReader';
import { Texts } from './texts';

export const NO_VALUE = -1;
const UNREAD = -2;

/** One attribute of every span. It is shared with the cache, so it must not be changed or transferred. */
export interface AttributeColumn {
  /** For each span an index into `values`, or `NO_VALUE`. */
  indexes: Int32Array;
  /** The distinct values as text, in no particular order. */
  values: string[];
}

/** The readers take `service.name` out of a resource, but it is what users of OpenTelemetry look for. */
function valuesIn({ serviceName, attributes }: Resource, key: string): string[] {
  const values = attributes.filter((one) => one.key === key).map(({ value }) => attributeText(value));
  return key === 'service.name' && serviceName !== '' ? [...values, serviceName] : values;
}

/** All values of one key. It is filled as spans are asked for, so work that is canceled is not lost. */
class KeyColumn {
  /** For each record, the index in `texts` of its own first value, or else of its resource's. */
  readonly indexes: Int32Array;
  readonly texts = new Texts();
  /**
   * The values that `indexes` has no room for: those of events, of a repeated key, and of a resource that a span
   * overrides.
   */
  readonly further = { records: [] as RecordIndex[], indexes: [] as number[], texts: new Texts() };
  private unread: number;
  private distinct?: AttributeColumn;

  constructor(
    private readonly trace: Trace,
    private readonly key: string,
  ) {
    this.unread = trace.table.count;
    this.indexes = new Int32Array(this.unread).fill(UNREAD);
  }

  get bytes(): number {
    const { indexes, texts, further } = this;
    return indexes.byteLength + texts.bytes + further.texts.bytes + further.records.length * 16;
  }

  /** Reads the spans that are not zero in `wanted`, or all for null. */
  async fill(wanted: Uint8Array | null, pace: Pace): Promise<void> {
    if (this.unread === 0) return;
    const { trace, key, indexes, texts, further } = this;
    const { records, spanOf } = trace;
    const [read, mayHaveKey] = [attributeReader((other) => other === key), mayContain(trace, key)];
    const ofOrigin = new Map<number, string[]>();
    const add: AttributeVisitor = (record, event, _, text) => {
      if (event === NO_EVENT && indexes[record] === NO_VALUE) indexes[record] = texts.add(text);
      else {
        further.records.push(record);
        further.indexes.push(further.texts.add(text));
      }
    };
    const isWanted = (record: RecordIndex): boolean =>
      indexes[record] === UNREAD && (!wanted || wanted[spanOf[record]] > 0);
    await pacedBatches(spanOf.length, pace, isWanted, (batch) => {
      for (const record of batch) indexes[record] = NO_VALUE;
      read(trace, batch, add, mayHaveKey);
      for (const record of batch) {
        let shared = ofOrigin.get(records.origin[record]);
        if (!shared) ofOrigin.set(records.origin[record], (shared = valuesIn(records.originOf(record).resource, key)));
        for (const text of shared) add(record, NO_EVENT, key, text);
      }
      this.unread -= batch.length;
    });
  }

  /** Call it only once the column is filled. */
  async withDistinctValues(pace: Pace): Promise<AttributeColumn> {
    if (this.distinct) return this.distinct;
    const { texts } = this;
    const indexes = gather(this.indexes, this.trace.recordOf);
    if (texts.areDistinct) return (this.distinct = { indexes, values: texts.distinct });
    const { values, numbers } = await texts.withoutRepeats(pace);
    for (let span = 0; span < indexes.length; span++)
      if (indexes[span] !== NO_VALUE) indexes[span] = numbers[indexes[span]];
    return (this.distinct = { indexes, values });
  }
}

// Per trace. A larger cache would save reading columns again, at a cost in memory.
export const MAX_CACHED_KEYS = 16;
const MAX_CACHED_BYTES = 200e6;

/** The least recently used first. */
const caches = new WeakMap<Trace, Map<string, KeyColumn>>();

/** The column of `key`, in which at least the spans that are not zero in `wanted` have been read. */
export async function keyColumn(trace: Trace, key: string, wanted: Uint8Array | null, pace: Pace): Promise<KeyColumn> {
  const cache = caches.get(trace) ?? new Map<string, KeyColumn>();
  caches.set(trace, cache);
  const column = cache.get(key) ?? new KeyColumn(trace, key);
  cache.delete(key);
  cache.set(key, column);
  try {
    await column.fill(wanted, pace);
  } finally {
    let bytes = [...cache.values()].reduce((sum, one) => sum + one.bytes, 0);
    for (const [oldKey, old] of cache) {
      if (old === column || (cache.size <= MAX_CACHED_KEYS && bytes <= MAX_CACHED_BYTES)) break;
      cache.delete(oldKey);
      bytes -= old.bytes;
    }
  }
  return column;
}

/** The value of `key` on each span: its own first one, or else its resource's. */
export async function attributeColumn(trace: Trace, key: string, pace: Pace = unpaced): Promise<AttributeColumn> {
  return (await keyColumn(trace, key, null, pace)).withDistinctValues(pace);
}
