import jsonMarkup from 'json-markup';

/** Past any of these, a value is not highlighted: the elements would take too long to make and lay out. */
export const HIGHLIGHT_LIMITS = { characters: 200_000, tokens: 5_000, depth: 64 };

export interface JsonPiece {
  text: string;
  /** json-markup's class for a key or value. Punctuation and white space have none. */
  className?: string;
}

/** A string (with its colon if it is a key), or a number or literal. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[^\s,[\]{}]+/g;
const MARKED_TOKEN = /<span class="([^"]+)">[^<]*<\/span>/;

export function isJsonText(text: string): boolean {
  if (!/^\s*[[{]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function depthOf(skeleton: string): number {
  let depth = 0;
  let deepest = 0;
  for (const character of skeleton) {
    if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth);
    else if (character === ']' || character === '}') depth--;
  }
  return deepest;
}

/** Two spaces a level instead of four, to fit a side panel, and no space inside empty brackets. */
const tighten = (layout: string): string => layout.replaceAll('    ', '  ').replace(/([[{]) (?=[\]}])/g, '$1');

/**
 * Indents and classifies JSON text, keeping every token as typed. Null if the text is not JSON or is past a limit.
 *
 * json-markup takes parsed values, which have lost digits, escapes and key order, and it does not escape all it should.
 * So it gets a skeleton of placeholders, and the real tokens go into the slots of its output.
 */
export function highlightJson(text: string): JsonPiece[] | null {
  if (text.length > HIGHLIGHT_LIMITS.characters || !isJsonText(text)) return null;
  const tokens: string[] = [];
  const skeleton = text.replace(TOKEN, (token, string?: string, colon?: string) => {
    tokens.push(colon ? `${string}:` : token);
    if (colon) return `"key${tokens.length}":`;
    if (string) return '""';
    return /^[tfn]/.test(token) ? token : '0';
  });
  if (tokens.length + skeleton.split(/[[{]/).length - 1 > HIGHLIGHT_LIMITS.tokens) return null;
  if (depthOf(skeleton) > HIGHLIGHT_LIMITS.depth) return null;
  const markup = jsonMarkup(JSON.parse(skeleton)).replace(/<\/?div[^>]*>/g, '');
  // Splitting on a pattern with one group alternates between layout and class names.
  return markup
    .split(MARKED_TOKEN)
    .map((part, i) => (i % 2 === 0 ? { text: tighten(part) } : { text: tokens[(i - 1) / 2], className: part }));
}
