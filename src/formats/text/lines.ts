import { FormatError } from '../errors';
import { MAX_RECORD_BYTES, tooManyBytes } from '../limits';

const PIECE_BYTES = 1024 * 1024;

/** Splits UTF-8 into lines, whichever way they end. */
export class LineSplitter {
  hasBadText = false;
  private readonly decoder = new TextDecoder();
  private readonly checker = new TextDecoder('utf-8', { fatal: true });

  /** `bytesBefore` of the input count toward its limit too. */
  constructor(
    private readonly maxBytes: number,
    private bytesBefore: number,
  ) {}

  async *batchesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
    let [begun, afterReturn] = ['', false];
    for await (const chunk of chunks) {
      if ((this.bytesBefore += chunk.length) > this.maxBytes)
        throw new FormatError('too-large', tooManyBytes(this.maxBytes));
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const text = this.decode(chunk.subarray(at, at + PIECE_BYTES));
        if (text === '') continue;
        const lines = text.slice(afterReturn && text.startsWith('\n') ? 1 : 0).split(/\r\n|\r|\n/);
        afterReturn = text.endsWith('\r');
        lines[0] = begun + lines[0];
        begun = lines.pop()!;
        checkLength(begun.length);
        yield lines;
      }
    }
    yield [begun];
  }

  private decode(bytes: Uint8Array): string {
    try {
      if (!this.hasBadText) this.checker.decode(bytes, { stream: true });
    } catch {
      this.hasBadText = true;
    }
    return this.decoder.decode(bytes, { stream: true });
  }
}

export function checkLength(length: number): void {
  if (length <= MAX_RECORD_BYTES) return;
  const limit = MAX_RECORD_BYTES.toLocaleString('en-US');
  throw new FormatError(
    'too-large',
    `has a line or document among text that is larger than the limit of ${limit} bytes`,
  );
}
