import { NO_EVENT, type AttributeVisitor } from '../../trace/attributeScan';
import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { attributeText, type Resource } from '../../trace/span';
import type { SpanIndex } from '../../trace/table';
import { pacedBatches, pacedLoop, unpaced, type Pace } from '../common/pacing';
import { mayContain } from '../search/byteFilter';
import { attributeReader } from './attributeReader';

export const NO_VALUE = -1;
const UNREAD = -2;

/** One attribute of every span. It is shared with the cache, so it must not be changed or transferred. */
export interface AttributeColumn {
  /** For each span an index into `values`, or `NO_VALUE`. */
  indexes: Int32Array;
  /** The distinct values as text, in no particular order. */
  values: string[];
}

/** What a string costs besides its characters: its header, and its entry in a list. */
const BYTES_PER_VALUE = 40;

/** With more distinct values than this, most are new, and looking each up would cost more than testing it again. */
const MAX_LOOKED_UP = 20_000;

/** Texts by their index. They are distinct as long as they are few. */
class Texts {
  readonly items: string[] = [];
  /** An estimate. */
  bytes = 0;
  private readonly known = new Map<string, number>();

  get areDistinct(): boolean {
    return this.items.length <= MAX_LOOKED_UP;
  }

  indexOf(text: string): number {
    const { items, known } = this;
    if (this.areDistinct) {
      const index = known.get(text);
      if (index !== undefined) return index;
      known.set(text, items.length);
    }
    this.bytes += BYTES_PER_VALUE + text.length;
    return items.push(text) - 1;
  }
}

/** The readers take `service.name` out of a resource, but it is what users of OpenTelemetry look for. */
function valuesIn({ serviceName, attributes }: Resource, key: string): string[] {
  const values = attributes.filter((one) => one.key === key).map(({ value }) => attributeText(value));
  return key === 'service.name' && serviceName !== '' ? [...values, serviceName] : values;
}

/** All values of one key. It is filled as spans are asked for, so work that is canceled is not lost. */
class KeyColumn {
  /** For each span the index in `texts` of its own first value, or else its resource's. */
  readonly indexes: Int32Array;
  readonly texts = new Texts();
  /** The values that have no place there: those of events, of a repeated key, and of an overruled resource. */
  readonly further = { spans: [] as SpanIndex[], indexes: [] as number[], texts: new Texts() };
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
    return indexes.byteLength + texts.bytes + further.texts.bytes + further.spans.length * 16;
  }

  /** Reads the spans that are not zero in `wanted`, or all for null. */
  async fill(wanted: Uint8Array | null, pace: Pace): Promise<void> {
    if (this.unread === 0) return;
    const { trace, key, indexes, texts, further } = this;
    const { rows, spanOf } = trace;
    const [read, mayHaveKey] = [attributeReader((other) => other === key), mayContain(trace, key)];
    const ofOrigin = new Map<number, string[]>();
    const add: AttributeVisitor = (row, event, _, text) => {
      const span = spanOf[row];
      if (event === NO_EVENT && indexes[span] === NO_VALUE) indexes[span] = texts.indexOf(text);
      else {
        further.spans.push(span);
        further.indexes.push(further.texts.indexOf(text));
      }
    };
    const isWanted = (row: number): boolean => indexes[spanOf[row]] === UNREAD && (!wanted || wanted[spanOf[row]] > 0);
    await pacedBatches(spanOf.length, pace, isWanted, (batch) => {
      for (const row of batch) indexes[spanOf[row]] = NO_VALUE;
      read(trace, batch, add, mayHaveKey);
      for (const row of batch) {
        let shared = ofOrigin.get(rows.origin[row]);
        if (!shared) ofOrigin.set(rows.origin[row], (shared = valuesIn(rows.originOf(row).resource, key)));
        for (const text of shared) add(row, NO_EVENT, key, text);
      }
      this.unread -= batch.length;
    });
  }

  /** For a column that is filled. */
  async withDistinctValues(pace: Pace): Promise<AttributeColumn> {
    const { indexes, texts } = this;
    if (texts.areDistinct) return { indexes, values: texts.items };
    if (this.distinct) return this.distinct;
    const [values, numbers] = [new Numbering<string>(), new Int32Array(texts.items.length)];
    await pacedLoop(numbers.length, pace, (index) => (numbers[index] = values.numberOf(texts.items[index])));
    const renumbered = indexes.map((index) => (index === NO_VALUE ? NO_VALUE : numbers[index]));
    return (this.distinct = { indexes: renumbered, values: values.items });
  }
}

export const MOST_CACHED_KEYS = 16;
const MOST_CACHED_BYTES = 200e6;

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
      if (old === column || (cache.size <= MOST_CACHED_KEYS && bytes <= MOST_CACHED_BYTES)) break;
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
