export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (joined.set(piece, at), at + piece.length), 0);
  return joined;
}

/** Gives an input in pieces of the sizes asked for. Unlike a `ByteWindow`, it keeps nothing that has been read. */
export class ByteReader {
  offset = 0;
  private unread: Uint8Array = new Uint8Array(0);

  constructor(private readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>) {}

  /** A copy of the next `count` bytes, or of fewer if the input ends first. */
  async take(count: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.pieces(count)) pieces.push(new Uint8Array(piece));
    return joinBytes(pieces);
  }

  /** As `take`, without copying. Each piece is valid only until the next is asked for. */
  async *pieces(count: number): AsyncGenerator<Uint8Array> {
    for (const end = this.offset + count; this.offset < end;) {
      if (this.unread.length === 0) {
        const next = await this.chunks.next();
        if (next.done) return;
        this.unread = next.value;
      }
      const piece = this.unread.subarray(0, Math.min(this.unread.length, end - this.offset));
      this.unread = this.unread.subarray(piece.length);
      this.offset += piece.length;
      yield piece;
    }
  }
}
