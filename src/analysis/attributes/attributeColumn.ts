import type { Trace } from '../../trace/buildTrace';
import type { SpanIndex } from '../../trace/table';
import { keyedValuesReader } from './keyedValues';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';

export const NO_VALUE = -1;
const UNREAD = -2;

/** One attribute of every span. It is shared with the cache, so it must not be changed or transferred. */
export interface AttributeColumn {
  /** For each span an index into `values`, or `NO_VALUE`. */
  indexes: Int32Array;
  /** The distinct values as text, in no particular order. */
  values: string[];
}

/** The values that a column has no place for: those of events, of a repeated key, and of an overruled resource. */
interface FurtherValues {
  spans: SpanIndex[];
  /** For each of `spans` an index into `values`. */
  indexes: number[];
  values: string[];
}

/** What a string costs besides its characters: its header, and its entries in a list and a map. */
const BYTES_PER_VALUE = 64;

/** All values of one key. It is filled as spans are asked for, so work that is cancelled is not lost. */
class KeyColumn implements AttributeColumn {
  readonly indexes: Int32Array;
  readonly values: string[] = [];
  readonly further: FurtherValues = { spans: [], indexes: [], values: [] };
  /** An estimate. */
  bytes: number;
  private unread: number;
  private readonly known = new Map<string, number>();
  private readonly knownFurther = new Map<string, number>();

  constructor(
    private readonly trace: Trace,
    private readonly key: string,
  ) {
    this.unread = trace.table.count;
    this.indexes = new Int32Array(this.unread).fill(UNREAD);
    this.bytes = this.indexes.byteLength;
  }

  /** Reads the spans that are not zero in `wanted`, or all for null. */
  async fill(wanted: Uint8Array | null, pace: Pace): Promise<void> {
    if (this.unread === 0) return;
    const { indexes, further } = this;
    const read = keyedValuesReader(this.trace, this.key);
    const { spanOf } = this.trace;
    const addFurther = (span: SpanIndex, text: string): void => {
      further.spans.push(span);
      further.indexes.push(this.intern(text, further.values, this.knownFurther));
      this.bytes += 16;
    };
    await pacedLoop(spanOf.length, pace, (row) => {
      const span = spanOf[row];
      if (indexes[span] !== UNREAD || (wanted && !wanted[span])) return;
      const { direct, ofEvents } = read(row);
      indexes[span] = direct.length > 0 ? this.intern(direct[0], this.values, this.known) : NO_VALUE;
      for (let at = 1; at < direct.length; at++) addFurther(span, direct[at]);
      for (const text of ofEvents) addFurther(span, text);
      this.unread--;
    });
  }

  private intern(text: string, list: string[], known: Map<string, number>): number {
    let index = known.get(text);
    if (index === undefined) {
      known.set(text, (index = list.push(text) - 1));
      this.bytes += BYTES_PER_VALUE + text.length;
    }
    return index;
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
  const { indexes, values } = await keyColumn(trace, key, null, pace);
  return { indexes, values };
}
