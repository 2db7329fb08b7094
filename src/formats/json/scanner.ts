import { Flag } from '../../trace/table';
import { ByteWindow } from '../bytes/byteWindow';
import { FormatError } from '../errors';
import { MAX_NESTING } from '../limits';
import type { ByteRun } from './byteRun';
import { decodeUtf8 } from './bytesCache';
import type { KeySet } from './keySet';
import { parseExact, type Json } from './values';

export const QUOTE = 0x22;
export const OPEN_OBJECT = 0x7b;
export const OPEN_LIST = 0x5b;
const CLOSE_OBJECT = 0x7d;
const CLOSE_LIST = 0x5d;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const ZERO = 0x30;

/** What `peek` gives after the last byte of a finished input. */
export const END = -1;

/** Thrown when a token runs past the bytes received so far. One instance, since a stack trace costs time. */
export const NEED_MORE = new Error('more input is needed');

export const isDigit = (byte: number): boolean => byte >= ZERO && byte <= 0x39;

export const HEX_DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

const LITERALS: Record<number, string> = { 0x74: 'true', 0x66: 'false', 0x6e: 'null' };

/** The high bit of each byte of `word` that is a quote, a backslash, a control character or not ASCII. */
function specialBytes(word: number): number {
  const quotes = (word ^ 0x22222222) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return (quotes | backslashes | (word - 0x20202020) | word) & 0x80808080;
}

/**
 * Reads and validates JSON in place, token by token. Its methods are synchronous and throw `NEED_MORE` at the end of
 * what has arrived; `whole` runs them again when there is more.
 */
export class JsonScanner extends ByteWindow {
  /** The last string, without its quotes. */
  from = 0;
  to = 0;
  /** The last string is ASCII without escapes, so its bytes are its characters. */
  plain = true;
  /** Where the first byte that is not UTF-8 was, if there was one. */
  firstBadText = '';
  /** The last fault in the JSON itself, as opposed to one in its container. */
  fault: FormatError | null = null;
  /** Where in this block a letter, digit or the like was last written as an escape. */
  private lastNeedlessEscape = -1;
  /** Over `bytes`, for reading several at a time. */
  view = new DataView(this.bytes.buffer);
  private readonly closers = new Uint8Array(MAX_NESTING);
  private awaited: Promise<unknown> | null = null;

  /** Runs `read` from the current position, again if need be, until the bytes suffice. */
  async whole<T>(read: () => T): Promise<T> {
    for (;;) {
      const start = this.pos;
      try {
        return read();
      } catch (error) {
        if (error !== NEED_MORE) throw error;
        this.pos = start;
        await this.more();
      }
    }
  }

  /** Returns an error which, when thrown, makes the current read start over once `promise` has resolved. */
  retryAfter(promise: Promise<unknown>): Error {
    this.awaited = promise;
    return NEED_MORE;
  }

  override async more(): Promise<void> {
    const { awaited } = this;
    this.awaited = null;
    await (awaited ?? super.more());
  }

  /** Moves to the next token and gives its first byte. */
  peek(): number {
    const byte = this.bytes[this.pos];
    return byte > 0x20 ? byte : this.skipSpace();
  }

  /** Steps into an object. True if it has a member, which `key` then reads. */
  openObject(): boolean {
    return this.open(OPEN_OBJECT, CLOSE_OBJECT);
  }

  /** After a member's value: true if another follows. */
  nextMember(): boolean {
    return this.next(CLOSE_OBJECT);
  }

  openList(): boolean {
    return this.open(OPEN_LIST, CLOSE_LIST);
  }

  nextElement(): boolean {
    return this.next(CLOSE_LIST);
  }

  /** Reads a member's key and colon. Gives the key if `known` has it, or else the empty string. `from` and `to` may not be set. */
  key<Word extends string>(known: KeySet<Word>): Word | '' {
    const { expected } = known;
    this.peek();
    if (expected !== null && this.skipRun(expected.member)) return known.saw(expected);
    this.skipKey();
    return known.saw(known.entryOf(this.match(known)));
  }

  /** Steps over `run` if it comes next. It must be whole tokens that need no validating. */
  skipRun(run: ByteRun): boolean {
    const end = this.pos + run.length;
    if (end > this.end || !run.isAt(this.view, this.pos)) return false;
    this.pos = end;
    return true;
  }

  /** Which of `known` the last string is. */
  match<Word extends string>(known: KeySet<Word>): Word | '' {
    return this.plain ? known.match(this.bytes, this.from, this.to) : known.matchText(this.text());
  }

  /** The last string read, decoded. */
  text(): string {
    if (this.plain) return decodeUtf8(this.bytes, this.from, this.to);
    return JSON.parse(decodeUtf8(this.bytes, this.from - 1, this.to + 1)) as string;
  }

  /** Reads any value as a tree. For small things: the point of the scanner is to avoid this. */
  value(): Json {
    this.peek();
    const start = this.pos;
    this.skipValue();
    return parseExact(decodeUtf8(this.bytes, start, this.pos));
  }

  string(): void {
    if (this.peek() !== QUOTE) throw this.unexpected(this.pos, 'a string');
    const { bytes, view } = this;
    let pos = (this.from = this.pos + 1);
    this.plain = true;
    for (;;) {
      const special = specialBytes(view.getInt32(pos, true));
      if (special === 0) {
        pos += 4;
        continue;
      }
      pos += (31 - Math.clz32(special & -special)) >> 3;
      if (bytes[pos] === QUOTE) break;
      this.plain = false;
      pos = this.skipSpecialCharacter(pos);
    }
    this.to = pos;
    this.pos = pos + 1;
  }

  /** Small, so that the compiler inlines the common case. */
  skipValue(): void {
    if (this.peek() === QUOTE) this.string();
    else this.skipAnyValue();
  }

  private skipAnyValue(): void {
    const { closers } = this;
    let depth = 0;
    for (;;) {
      const byte = this.peek();
      if (byte === QUOTE) this.string();
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (depth === MAX_NESTING) throw this.tooDeep();
        // In ASCII each closing bracket is two above its opening one.
        if (this.open(byte, byte + 2)) {
          closers[depth++] = byte + 2;
          if (byte === OPEN_OBJECT) this.skipKey();
          continue;
        }
      } else if (isDigit(byte) || byte === MINUS) this.skipNumber();
      else this.skipLiteral(byte);

      while (depth > 0 && !this.next(closers[depth - 1])) depth--;
      if (depth === 0) return;
      if (closers[depth - 1] === CLOSE_OBJECT) this.skipKey();
    }
  }

  /** The table flags for a span that was read from `start` to here. */
  flagsSince(start: number): number {
    return this.lastNeedlessEscape >= start ? Flag.Encoded : 0;
  }

  tooDeep(): FormatError {
    const where = this.describePosition(this.pos);
    return new FormatError('too-large', `is nested deeper than the limit of ${MAX_NESTING} levels, at ${where}`);
  }

  /** The error to throw when the byte at `pos` is not what JSON needs there. */
  unexpected(pos: number, wanted: string): Error {
    // Editors and shells end a torn line with a line break, even inside a string.
    let rest = pos;
    while (rest < this.end && this.bytes[rest] <= 0x20) rest++;
    if (rest >= this.end && !this.finished) return NEED_MORE;
    const where = this.describePosition(Math.min(pos, this.end));
    if (rest >= this.end)
      return (this.fault = new FormatError('cut-short', `ends early, at ${where}: it was cut short`));
    const found = JSON.stringify([...decodeUtf8(this.bytes, pos, Math.min(pos + 4, this.end))][0]);
    return (this.fault = new FormatError(
      'malformed',
      `is not valid JSON: ${found} at ${where}, where ${wanted} should be`,
    ));
  }

  protected override useBlock(block: Uint8Array<ArrayBuffer>): void {
    super.useBlock(block);
    this.lastNeedlessEscape = -1;
    this.view = new DataView(block.buffer);
  }

  private skipSpace(): number {
    const { bytes } = this;
    let { pos } = this;
    let byte = bytes[pos];
    while (byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09) byte = bytes[++pos];
    this.pos = pos;
    if (pos < this.end) return byte;
    if (this.finished) return END;
    throw NEED_MORE;
  }

  private open(opener: number, closer: number): boolean {
    if (this.peek() !== opener) throw this.unexpected(this.pos, opener === OPEN_LIST ? 'a list' : 'an object');
    this.pos++;
    if (this.peek() !== closer) return true;
    this.pos++;
    return false;
  }

  private next(closer: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== closer) throw this.unexpected(this.pos, `"," or "${String.fromCharCode(closer)}"`);
    this.pos++;
    return byte === COMMA;
  }

  private skipKey(): void {
    this.string();
    if (this.peek() !== COLON) throw this.unexpected(this.pos, '":"');
    this.pos++;
  }

  private skipSpecialCharacter(pos: number): number {
    const { bytes } = this;
    if (bytes[pos] >= 0x80) return this.skipMultiByte(pos);
    if (bytes[pos] !== BACKSLASH) throw this.unexpected(pos, 'an escape or the end of the string');
    const escape = String.fromCharCode(bytes[pos + 1]);
    if ('"\\/bfnrt'.includes(escape)) return pos + 2;
    if (escape !== 'u') throw this.unexpected(pos + 1, 'an escape such as \\n');
    let code = 0;
    for (let at = pos + 2; at < pos + 6; at++) {
      if (HEX_DIGITS[bytes[at]] < 0) throw this.unexpected(at, 'a hex digit');
      code = code * 16 + HEX_DIGITS[bytes[at]];
    }
    if (code < 0x80 && /[\w. -]/.test(String.fromCharCode(code))) this.lastNeedlessEscape = pos;
    return pos + 6;
  }

  private skipMultiByte(pos: number): number {
    const lead = this.bytes[pos];
    const end = pos + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
    let at = pos + 1;
    while (at < end && (this.bytes[at] & 0xc0) === 0x80) at++;
    const broken = lead < 0xc2 || lead > 0xf4 || (at < end && at < this.end);
    if (broken) this.firstBadText ||= this.describePosition(pos);
    return at;
  }

  private skipDigits(from: number): number {
    let pos = from;
    while (isDigit(this.bytes[pos])) pos++;
    if (pos === from) throw this.unexpected(pos, 'a digit');
    return pos;
  }

  private skipNumber(): void {
    const { bytes } = this;
    let pos = bytes[this.pos] === MINUS ? this.pos + 1 : this.pos;
    pos = bytes[pos] === ZERO ? pos + 1 : this.skipDigits(pos);
    if (bytes[pos] === 0x2e) pos = this.skipDigits(pos + 1);
    if ((bytes[pos] | 0x20) === 0x65) {
      pos = this.skipDigits(bytes[pos + 1] === 0x2b || bytes[pos + 1] === MINUS ? pos + 2 : pos + 1);
    }
    if (pos >= this.end && !this.finished) throw NEED_MORE;
    this.pos = pos;
  }

  private skipLiteral(first: number): void {
    const literal = LITERALS[first];
    if (!literal) throw this.unexpected(this.pos, 'a value');
    for (let i = 1; i < literal.length; i++) {
      if (this.bytes[this.pos + i] !== literal.charCodeAt(i)) throw this.unexpected(this.pos + i, literal);
    }
    this.pos += literal.length;
  }
}
