/**
 * A byte sequence to match against, eight bytes at a time. A float is the widest load that JavaScript has without
 * making an object. No UTF-8 text reads as NaN or as a zero, so equal floats mean equal bytes.
 */
export class ByteRun {
  readonly length: number;
  private readonly bytes: Uint8Array;
  private readonly words: Float64Array;

  constructor(source: Uint8Array, from: number, to: number) {
    this.bytes = source.slice(from, to);
    this.length = to - from;
    const view = new DataView(this.bytes.buffer);
    // The last word overlaps the one before it, so that it ends where the run does.
    const count = this.length < 8 ? 0 : Math.ceil(this.length / 8);
    this.words = Float64Array.from({ length: count }, (_, i) =>
      view.getFloat64(Math.min(i * 8, this.length - 8), true),
    );
  }

  /** `view` must have `length` bytes from `pos`. */
  isAt(view: DataView, pos: number): boolean {
    const { words, length } = this;
    const last = words.length - 1;
    if (last < 0) {
      for (let i = 0; i < length; i++) if (view.getUint8(pos + i) !== this.bytes[i]) return false;
      return true;
    }
    for (let i = 0; i < last; i++) if (view.getFloat64(pos + i * 8, true) !== words[i]) return false;
    return view.getFloat64(pos + length - 8, true) === words[last];
  }
}
