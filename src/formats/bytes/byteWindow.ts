import { FormatError } from '../errors';
import { MAX_RECORD_BYTES, tooManyBytes } from '../limits';
import { blockAround, PADDING } from './readyBlocks';

/** Blocks grow with the input up to this size, so a small input takes little memory and a large one few blocks. */
const MAX_BLOCK_BYTES = 16 * 1024 * 1024;

/**
 * The bytes of an input, in blocks that are filled as chunks arrive and never moved. The record being read is always
 * whole in the current block, so a span can keep pointing at its bytes.
 */
export class ByteWindow {
  bytes = new Uint8Array(PADDING);
  pos = 0;
  end = 0;
  /** The input has no more than what is here. */
  finished = false;
  /** What the earlier blocks hold before the current one takes over. */
  private readonly passed: Uint8Array[] = [];
  /** Where the input takes over in the current block. */
  private start = 0;
  /** The offset in the input that the current block's position 0 stands for. */
  private base = 0;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly maxBytes: number,
  ) {}

  get received(): number {
    return this.base + this.end;
  }

  /** The offset of `pos` from the start of the input. */
  get offset(): number {
    return this.base + this.pos;
  }

  /** A copy of what was read since an earlier `offset`, whichever blocks it is in. */
  copySince(offset: number): Uint8Array {
    const copy = new Uint8Array(this.offset - offset);
    let missing = copy.length;
    for (const block of [...this.passed, this.bytes.subarray(this.start, this.pos)].reverse()) {
      const part = block.subarray(Math.max(0, block.length - missing));
      copy.set(part, (missing -= part.length));
    }
    return copy;
  }

  /** Waits until twice as many bytes lie after `pos`. Doubling keeps the retries on a huge span linear. */
  async more(): Promise<void> {
    const left = this.end - this.pos;
    await this.require(Math.max(left + 1, Math.min(left * 2 + 1, MAX_RECORD_BYTES)));
  }

  /** Waits until `count` bytes from `pos` are here. False if the input ends first. */
  async require(count: number): Promise<boolean> {
    while (!this.finished && this.end - this.pos < count) {
      if (this.end - this.pos >= MAX_RECORD_BYTES) {
        const limit = MAX_RECORD_BYTES.toLocaleString('en-US');
        throw new FormatError('too-large', `has a span or value larger than the limit of ${limit} bytes`);
      }
      const next = await this.chunks.next();
      if (next.done) this.finished = true;
      else this.append(next.value);
    }
    return this.end - this.pos >= count;
  }

  /** `line 3, column 14` for a position in the current block. Columns count bytes. */
  describePosition(pos: number): string {
    const { line, column } = this.placeOf(pos);
    return `line ${line}, column ${column}`;
  }

  /** The input from an earlier `offset` on, and the number of the line there. Nothing else may read on after this. */
  handOver(offset: number): { line: number; chunks: AsyncGenerator<Uint8Array> } {
    const { chunks, finished } = this;
    const [read, unread] = [this.copySince(offset), this.bytes.subarray(this.pos, this.end)];
    let { line } = this.placeOf(this.pos);
    for (let at = read.indexOf(10); at >= 0; at = read.indexOf(10, at + 1)) line--;
    async function* rest(): AsyncGenerator<Uint8Array> {
      yield* [read, unread];
      if (!finished) for (let next = await chunks.next(); !next.done; next = await chunks.next()) yield next.value;
    }
    return { line, chunks: rest() };
  }

  private placeOf(pos: number): { line: number; column: number } {
    let line = 1;
    let column = 1;
    for (const block of [...this.passed, this.bytes.subarray(this.start, pos)]) {
      let lineStart = 0;
      for (let at = block.indexOf(10); at >= 0; at = block.indexOf(10, lineStart)) {
        line++;
        column = 1;
        lineStart = at + 1;
      }
      column += block.length - lineStart;
    }
    return { line, column };
  }

  protected useBlock(block: Uint8Array<ArrayBuffer>): void {
    this.bytes = block;
  }

  private append(chunk: Uint8Array): void {
    if (this.received + chunk.length > this.maxBytes) throw new FormatError('too-large', tooManyBytes(this.maxBytes));
    const unread = this.end - this.pos;
    const ready = blockAround(chunk, unread);
    if (ready) this.moveTo(ready, chunk.byteOffset - unread);
    else {
      if (this.end + chunk.length + PADDING > this.bytes.length) {
        const room = Math.max(chunk.length, unread, Math.min(this.received, MAX_BLOCK_BYTES));
        this.moveTo(new Uint8Array(unread + room + PADDING), 0);
      }
      this.bytes.set(chunk, this.end);
    }
    this.end += chunk.length;
  }

  /** Continues in another block, in which the unread bytes begin at `start`. */
  private moveTo(block: Uint8Array<ArrayBuffer>, start: number): void {
    block.set(this.bytes.subarray(this.pos, this.end), start);
    if (this.pos > this.start) this.passed.push(this.bytes.subarray(this.start, this.pos));
    this.base += this.pos - start;
    this.end += start - this.pos;
    this.pos = this.start = start;
    this.useBlock(block);
  }
}
