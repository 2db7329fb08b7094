/** Input that cannot be read as traces. The message completes "file.json: …" and says why. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    /** `empty`, `html` and `cut-short` tell a caller what a server may have done wrong. */
    readonly reason: 'empty' | 'html' | 'cut-short' | 'malformed' | 'not-traces' | 'too-large',
    message: string,
  ) {
    super(message);
  }

  /** Whether the input looks like damaged traces, as opposed to a file of another kind. */
  get isDamage(): boolean {
    return this.reason === 'cut-short' || this.reason === 'malformed' || this.reason === 'too-large';
  }
}
