import { int32s } from './columns';
import type { Row, SpanRows } from './spanRows';

export const NO_ROW: Row = -1;

/** Finds rows by span ID. An open-addressed table, since a `Map` would need a string for each ID. */
export class IdIndex {
  /** The next row with the same ID, in arrival order. */
  readonly next: Int32Array;
  hasRepeats = false;
  private readonly slots: Int32Array;
  private readonly shift: number;

  constructor(private readonly rows: SpanRows) {
    const bits = Math.max(2, 33 - Math.clz32(rows.count));
    this.shift = 32 - bits;
    this.slots = int32s(2 ** bits).fill(NO_ROW);
    this.next = int32s(rows.count);
    for (let row = rows.count - 1; row >= 0; row--) {
      const slot = this.slotOf(rows.idHigh, rows.idLow, row);
      this.next[row] = this.slots[slot];
      if (this.slots[slot] !== NO_ROW) this.hasRepeats = true;
      this.slots[slot] = row;
    }
  }

  /** The first row with the ID that two columns hold at `at`, or `NO_ROW`. Passed by value, each half would be boxed. */
  find(highs: Int32Array, lows: Int32Array, at: number): Row {
    return this.slots[this.slotOf(highs, lows, at)];
  }

  /** The rows of each ID that occurs more than once. */
  *repeats(): Generator<Row[]> {
    if (!this.hasRepeats) return;
    for (const first of this.slots) {
      if (first === NO_ROW || this.next[first] === NO_ROW) continue;
      const group: Row[] = [];
      for (let row = first; row !== NO_ROW; row = this.next[row]) group.push(row);
      yield group;
    }
  }

  private slotOf(highs: Int32Array, lows: Int32Array, at: number): number {
    const high = highs[at];
    const low = lows[at];
    const { slots } = this;
    const { idHigh, idLow } = this.rows;
    let slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift;
    for (let row = slots[slot]; row !== NO_ROW; row = slots[slot]) {
      // Avoids `&&`: its second half would first run at a match, which makes the JIT compiler discard the optimized
      // code.
      if (((idLow[row] ^ low) | (idHigh[row] ^ high)) === 0) break;
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
