import { int32s } from './columns';
import type { RecordIndex, SpanRecords } from './spanRecords';

export const NO_RECORD: RecordIndex = -1;

/** Finds records by span ID. An open-addressed table, since a `Map` would need a string for each ID. */
export class IdIndex {
  /** The next record with the same ID, in arrival order. */
  readonly next: Int32Array;
  hasRepeats = false;
  private readonly slots: Int32Array;
  private readonly shift: number;

  constructor(private readonly records: SpanRecords) {
    const bits = Math.max(2, 33 - Math.clz32(records.count));
    this.shift = 32 - bits;
    this.slots = int32s(2 ** bits).fill(NO_RECORD);
    this.next = int32s(records.count);
    for (let record = records.count - 1; record >= 0; record--) {
      const slot = this.slotOf(records.idHigh, records.idLow, record);
      this.next[record] = this.slots[slot];
      if (this.slots[slot] !== NO_RECORD) this.hasRepeats = true;
      this.slots[slot] = record;
    }
  }

  /** The first record with the ID that two columns hold at `at`, or `NO_RECORD`. Passed by value, each half would be boxed. */
  find(highs: Int32Array, lows: Int32Array, at: number): RecordIndex {
    return this.slots[this.slotOf(highs, lows, at)];
  }

  /** The records of each ID that occurs more than once. */
  *repeats(): Generator<RecordIndex[]> {
    if (!this.hasRepeats) return;
    for (const first of this.slots) {
      if (first === NO_RECORD || this.next[first] === NO_RECORD) continue;
      const group: RecordIndex[] = [];
      for (let record = first; record !== NO_RECORD; record = this.next[record]) group.push(record);
      yield group;
    }
  }

  private slotOf(highs: Int32Array, lows: Int32Array, at: number): number {
    const high = highs[at];
    const low = lows[at];
    const { slots } = this;
    const { idHigh, idLow } = this.records;
    let slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift;
    for (let record = slots[slot]; record !== NO_RECORD; record = slots[slot]) {
      // Avoids `&&`: its second half would first run at a match, which makes the JIT compiler discard the optimized
      // code.
      if (((idLow[record] ^ low) | (idHigh[record] ^ high)) === 0) break;
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
