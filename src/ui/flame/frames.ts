export const NO_FRAME = -1;

/** A frame is a position in these columns. Frames of one depth must not overlap; a depth of -1 leaves a frame out. */
export interface Frames {
  start: Float64Array;
  width: Float64Array;
  depth: Int32Array;
  /** For the Up key, and for a line to a parent that is not directly above. */
  parent?: Int32Array;
}

/** Maps the frames' unit to the graph's width, from 0 to 1, and back. */
export interface FlameAxis {
  fractionOf: (value: number) => number;
  valueAt: (fraction: number) => number;
}

export function linearAxis(start: number, width: number): FlameAxis {
  const length = width > 0 ? width : 1;
  return { fractionOf: (value) => (value - start) / length, valueAt: (fraction) => start + fraction * length };
}

/** All of the frames, or some of them, by depth and from left to right. */
export class FrameRows {
  readonly rowCount: number;
  /** The extent of the frames. */
  readonly start: number;
  readonly end: number;
  private readonly rowStart: Int32Array;
  private readonly ordered: Int32Array;
  /** A row is put in order when it is first looked at. */
  private readonly isSorted: Uint8Array;

  constructor(
    readonly frames: Frames,
    subset?: ArrayLike<number>,
  ) {
    const { start, width, depth } = frames;
    const count = (subset ?? depth).length;
    const eachFrame = (visit: (frame: number) => void): void => {
      for (let at = 0; at < count; at++) {
        const frame = subset ? subset[at] : at;
        if (depth[frame] >= 0) visit(frame);
      }
    };
    let [rowCount, least, most] = [0, Infinity, -Infinity];
    eachFrame((frame) => {
      rowCount = Math.max(rowCount, depth[frame] + 1);
      least = Math.min(least, start[frame]);
      most = Math.max(most, start[frame] + width[frame]);
    });
    [this.rowCount, this.start, this.end] = [rowCount, least, most];
    const rowStart = (this.rowStart = new Int32Array(rowCount + 1));
    eachFrame((frame) => rowStart[depth[frame] + 1]++);
    for (let row = 0; row < rowCount; row++) rowStart[row + 1] += rowStart[row];
    const next = rowStart.slice();
    const ordered = (this.ordered = new Int32Array(rowStart[rowCount]));
    eachFrame((frame) => (ordered[next[depth[frame]]++] = frame));
    this.isSorted = new Uint8Array(rowCount);
  }

  row(depth: number): Int32Array {
    if (depth < 0 || depth >= this.rowCount) return new Int32Array(0);
    const row = this.ordered.subarray(this.rowStart[depth], this.rowStart[depth + 1]);
    if (!this.isSorted[depth]) {
      const { start, width } = this.frames;
      const compare = (a: number, b: number): number => start[a] - start[b] || width[a] - width[b];
      if (row.some((frame, at) => at > 0 && compare(row[at - 1], frame) > 0)) row.sort(compare);
      this.isSorted[depth] = 1;
    }
    return row;
  }

  /** The first position in `row` whose frame starts at `value` or later, or ends after it. */
  private firstReaching(row: Int32Array, value: number, from = 0): number {
    const { start, width } = this.frames;
    let [low, high] = [from, row.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (start[row[middle]] < value && start[row[middle]] + width[row[middle]] <= value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Visits the frames of a row that are on the axis, but only the first of those that share a pixel. */
  eachVisible(
    depth: number,
    axis: FlameAxis,
    widthPx: number,
    visit: (frame: number, leftPx: number, rightPx: number) => void,
  ): void {
    const row = this.row(depth);
    const { start, width } = this.frames;
    for (let at = this.firstReaching(row, axis.valueAt(0)); at < row.length;) {
      const frame = row[at];
      const exactLeftPx = axis.fractionOf(start[frame]) * widthPx;
      if (exactLeftPx > widthPx || (exactLeftPx > widthPx - 1e-6 && width[frame] > 0)) return;
      const leftPx = Math.max(0, Math.min(widthPx - 1, Math.round(exactLeftPx)));
      const exactRightPx = Math.min(widthPx, axis.fractionOf(start[frame] + width[frame]) * widthPx);
      const rightPx = Math.max(leftPx + 1, Math.round(exactRightPx));
      // Rounding can leave a sliver of the frame before the one that was zoomed to.
      if (exactRightPx > 1e-6 || width[frame] === 0) visit(frame, leftPx, rightPx);
      at = this.firstReaching(row, axis.valueAt((rightPx - 0.5) / widthPx), at + 1);
    }
  }

  /** The frame of a row that holds `value`, or else the nearest that reaches between `least` and `most`. */
  nearest(depth: number, value: number, least = -Infinity, most = Infinity): number {
    const row = this.row(depth);
    const { start, width } = this.frames;
    const at = this.firstReaching(row, value);
    const endBefore = at > 0 ? start[row[at - 1]] + width[row[at - 1]] : NaN;
    const startAfter = at < row.length ? start[row[at]] : NaN;
    if (startAfter <= most && !(endBefore > least && value - endBefore < startAfter - value)) return row[at];
    return endBefore > least ? row[at - 1] : NO_FRAME;
  }

  /** The frame to the left or right in the same row. */
  beside(frame: number, by: -1 | 1): number {
    const row = this.row(this.frames.depth[frame]);
    return row[row.indexOf(frame) + by] ?? NO_FRAME;
  }
}
