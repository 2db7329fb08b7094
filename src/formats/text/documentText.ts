import { MAX_NESTING } from '../limits';

type Expected = 'value' | 'firstValue' | 'key' | 'firstKey' | 'colon' | 'comma' | 'moreText';

const SPACE = /\s*/y;
const JSON_SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const NOT_FINITE = /NaN|-?Infinity/y;
const BARE_KEY = /[A-Za-z_$][\w$]*/y;
/** What Node prints in place of a value, such as `[Object]`. */
const PLACEHOLDER = /\[[A-Z][^[\]'"]{0,200}\]|\.\.\. \d+ more items?|<\d+ empty items?>/y;
const CLASS_NAME = /(?:<ref \*\d+> |[A-Za-z_$][\w$]*(?:\(\d+\))? )(?=[[{A-Z])/y;
const CUT_TEXT = /\.\.\. \d+ more characters?/y;
/** Node's dates, big integers, symbols and buffers. */
const BARE_VALUE = /\d{4}-\d\d-\d\dT[\d:.]+Z|-?\d+n|Symbol\([^()]*\)|<Buffer[^<>]*>/y;
/** What people write for the members that they take out of an example. */
const OMISSION = /\/\/.*|\.\.\.,?(?=\s*(?:[}\]]|$))/y;
/** Kibana's console shows a string with quotes or line breaks between these, without escapes. */
const TRIPLE_QUOTE = '"""';
const UNDEFINED = /undefined/y;
const ARROW = /=>/y;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' };

const unescaped = (text: string): string =>
  text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );

/**
 * Turns one document into JSON, a line at a time. It is either JSON, perhaps with `NaN` or unusual spaces, or, if its
 * first key has no double quotes, the notation of Node's `console.dir`. Nothing is evaluated.
 */
export class DocumentText {
  /** Whether the document is in Node's notation. Undefined before the first key. */
  isNode: boolean | undefined;
  /** In the last line: the end of a whole document, or the fault in a broken one. */
  at = 0;
  private line = '';
  private expected: Expected = 'value';
  private readonly closers: string[] = [];
  private readonly pieces: string[] = [];
  /** The lines so far of a string in triple quotes. */
  private longText: string[] | null = null;

  get isInText(): boolean {
    return this.longText !== null;
  }

  get json(): string {
    return this.pieces.join('');
  }

  add(line: string, from: number): 'whole' | 'open' | 'broken' {
    [this.line, this.at] = [line, from];
    for (;;) {
      if (this.longText && !this.readLongText(this.longText)) return 'open';
      this.take(SPACE);
      if (this.isNode && this.take(OMISSION)) continue;
      if (this.at >= line.length) return 'open';
      if (!this.readToken()) return 'broken';
      if (this.closers.length === 0) return 'whole';
    }
  }

  /** False if it goes on in the next line. */
  private readLongText(lines: string[]): boolean {
    const { line, at } = this;
    let end = line.indexOf(TRIPLE_QUOTE, at);
    // The text itself may end with a quote.
    while (end >= 0 && line[end + TRIPLE_QUOTE.length] === '"') end++;
    lines.push(line.slice(at, end < 0 ? undefined : end));
    if (end < 0) return false;
    [this.at, this.longText] = [end + TRIPLE_QUOTE.length, null];
    return this.put(JSON.stringify(lines.join('\n')), 'comma');
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.line)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private put(piece: string | undefined, next: Expected): boolean {
    if (piece === undefined) return false;
    this.pieces.push(piece);
    this.expected = next;
    return true;
  }

  private putChar(next: Expected): boolean {
    return this.put(this.line[this.at++], next);
  }

  private readToken(): boolean {
    const { expected, closers } = this;
    const char = this.line[this.at];
    const hasLastComma = this.isNode === true && this.pieces.at(-1) === ',';
    if (char === closers.at(-1) && (hasLastComma || ['comma', 'firstKey', 'firstValue'].includes(expected))) {
      if (hasLastComma) this.pieces.pop();
      closers.pop();
      return this.putChar('comma');
    }
    switch (expected) {
      case 'firstKey':
      case 'key': {
        this.isNode ??= char !== '"';
        const bare = this.isNode ? this.take(BARE_KEY) : undefined;
        return this.put(bare ? `"${bare}"` : this.takeString(), 'colon');
      }
      case 'colon':
        return char === ':'
          ? this.putChar('value')
          : this.put(this.isNode && this.take(ARROW) ? ':' : undefined, 'value');
      case 'comma':
        if (char === ',') return this.putChar(closers.at(-1) === '}' ? 'key' : 'value');
        if (!this.isNode || !this.pieces.at(-1)?.endsWith('"')) return false;
        if (char !== '+') return this.take(CUT_TEXT) !== undefined;
        this.at++;
        this.expected = 'moreText';
        return true;
      case 'moreText': {
        const more = this.takeString();
        return more !== undefined && this.put(this.pieces.pop()!.slice(0, -1) + more.slice(1), 'comma');
      }
      default:
        return this.readValue(char);
    }
  }

  private readValue(char: string): boolean {
    if (!this.isNode && this.line.startsWith(TRIPLE_QUOTE, this.at)) {
      [this.at, this.longText] = [this.at + TRIPLE_QUOTE.length, []];
      return true;
    }
    const word = this.take(NOT_FINITE) ?? (this.isNode ? (this.take(PLACEHOLDER) ?? this.take(BARE_VALUE)) : undefined);
    if (word) return this.put(JSON.stringify(word), 'comma');
    if (this.isNode && this.take(UNDEFINED)) return this.put('null', 'comma');
    if (this.isNode && this.take(CLASS_NAME)) return true;
    if (char !== '{' && char !== '[') return this.put(this.takeString() ?? this.take(JSON_SCALAR), 'comma');
    return (
      this.closers.push(char === '{' ? '}' : ']') <= MAX_NESTING &&
      this.putChar(char === '{' ? 'firstKey' : 'firstValue')
    );
  }

  /** Reads a string and returns it as JSON. One that does not end on its line is faulty at the line's end. */
  private takeString(): string | undefined {
    const { line, at: from } = this;
    const quote = line[from];
    if (quote !== '"' && !(this.isNode && (quote === "'" || quote === '`'))) return undefined;
    let end = from + 1;
    while (end < line.length && line[end] !== quote) end += line[end] === '\\' ? 2 : 1;
    this.at = Math.min(end + 1, line.length);
    if (end >= line.length) return undefined;
    if (this.isNode) return JSON.stringify(unescaped(line.slice(from + 1, end)));
    const text = line.slice(from, end + 1);
    if (isJson(text)) return text;
    this.at = from;
    return undefined;
  }
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
