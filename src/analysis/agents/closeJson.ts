interface ClosedJson {
  /** The text up to its last whole value, with the quote and brackets that were still open closed. */
  json: string;
  /** What followed that, such as half a key or the tracer's `[truncated]`. */
  rest: string;
}

/** More than this after the last whole value means that the text was never JSON. */
const MAX_REST_LENGTH = 200;

/** A number counts only if something follows it, since it may have lost digits. */
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?=[\s,\]}])|true|false|null)/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

const matchEnd = (pattern: RegExp, text: string, at: number): number =>
  ((pattern.lastIndex = at), pattern.test(text)) ? pattern.lastIndex : -1;

/** Where the string that opens at `from` ends, or where it stops being a valid one. */
function scanString(text: string, from: number): { end: number; closed: boolean } {
  let at = from + 1;
  while (at < text.length && text[at] !== '"' && text[at] >= ' ') {
    const next = text[at] === '\\' ? matchEnd(ESCAPE, text, at) : at + 1;
    if (next < 0) break;
    at = next;
  }
  return text[at] === '"' ? { end: at + 1, closed: true } : { end: at, closed: false };
}

/** Makes valid JSON of an object or list that was cut off. Null if the text is whole, or is not JSON. */
export function closeJson(text: string): ClosedJson | null {
  if (!/^\s*(?:\{\s*"|\[\s*["[{\d-])/.test(text)) return null;
  const closers: string[] = [];
  let expected: 'value' | 'key' | ':' | ',' = 'value';
  let [at, kept, values, quote] = [0, 0, 0, ''];
  while (at < text.length) {
    const character = text[at];
    if (' \t\r\n'.includes(character)) at++;
    else if (character === closers.at(-1) && (expected === ',' || /^[[{]\s*$/.test(text.slice(kept - 1, at)))) {
      closers.pop();
      if (closers.length === 0) return null;
      [kept, expected] = [++at, ','];
    } else if (expected === ',' || expected === ':') {
      if (character !== expected) break;
      expected = expected === ',' && closers.at(-1) === '}' ? 'key' : 'value';
      at++;
    } else if (character === '"') {
      const { end, closed } = scanString(text, at);
      if (expected === 'value') [kept, values, quote] = [end, values + 1, closed ? '' : '"'];
      if (!closed) break;
      [at, expected] = [end, expected === 'key' ? ':' : ','];
    } else if (expected === 'key') break;
    else if (character === '[' || character === '{') {
      closers.push(character === '[' ? ']' : '}');
      [kept, expected] = [++at, character === '[' ? 'value' : 'key'];
    } else {
      const end = matchEnd(LITERAL, text, at);
      if (end < 0) break;
      [at, kept, values, expected] = [end, end, values + 1, ','];
    }
  }
  if (values === 0 || text.length - kept > MAX_REST_LENGTH) return null;
  return { json: text.slice(0, kept) + quote + closers.reverse().join(''), rest: text.slice(kept) };
}
