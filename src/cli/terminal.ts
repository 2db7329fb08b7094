import { isSystemError, reasonOf } from './errors';

/** Characters that move the cursor, start an escape sequence, break the line or reverse the text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Spells those characters as JSON does, so it also suits a line of JSON, whose value it leaves unchanged. */
const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export function warn(message: string): void {
  process.stderr.write(`spoor: ${printable(message)}\n`);
}

/** Writes to standard output, and waits until it has taken the lines. */
export function print(lines: readonly string[]): Promise<void> {
  const text = lines.map((line) => `${printable(line)}\n`).join('');
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** A reader such as `head` may leave early, which is no fault. */
export function endQuietlyOnClosedPipe(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (isSystemError(error) && error.code === 'EPIPE') process.exit();
    warn(`cannot write the output: ${reasonOf(error)}`);
    process.exit(1);
  });
}
