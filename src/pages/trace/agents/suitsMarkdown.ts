// Parsing Markdown takes far more than linear time on some input, and recurses over nesting. A model that is stuck
// in a loop writes just such input.

const MAX_CHARACTERS = 40_000;
const MAX_LINES = 1500;
/** In one paragraph, each of these may be tried against all before it. */
const INLINE_MARKS = /[*_[\]~`<&\\@]|www\.|:\/\//gi;
const MAX_MARK_PAIRS = 700 ** 2;
/** Each may open a list, a quote or a footnote inside the last, and so may indentation. */
const BLOCK_MARK = /[ \t]*(?:>|(?:[*+-]|\d{1,9}[.)])(?=[ \t]|$)|\[\^[^\]]{1,1000}\]:)/y;
const MAX_BLOCK_MARKS = 8;
const MAX_BLOCK_INDENT = 32;
const MAX_BLOCKS = 600;
/** Short rows are filled up to the width of their table. */
const MAX_CELLS = 3000;
/** Any place in a word may be tried as the start of a link. */
const MAX_WORD = 500;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function blocksOpenedBy(line: string): number {
  let [blocks, end] = [0, 0];
  for (BLOCK_MARK.lastIndex = 0; BLOCK_MARK.test(line); blocks++) end = BLOCK_MARK.lastIndex;
  const indent = line.slice(0, end).replaceAll('\t', '    ').length;
  return blocks > MAX_BLOCK_MARKS || indent > MAX_BLOCK_INDENT ? Infinity : blocks;
}

/** Whether a text can be formatted quickly. Any other is shown as it is. */
export function suitsMarkdown(text: string): boolean {
  if (text.length > MAX_CHARACTERS || count(text, /\r\n?|\n/g) > MAX_LINES) return false;
  let [blocks, markPairs, cells] = [0, 0, 0];
  for (const paragraph of text.replace(/\r\n?/g, '\n').split(/\n[ \t]*\n/)) {
    const lines = paragraph.split('\n');
    for (const line of lines) blocks += blocksOpenedBy(line);
    markPairs += count(paragraph, INLINE_MARKS) ** 2;
    cells += lines.length * Math.max(...lines.map((line) => count(line, /\|/g)));
  }
  const hasLongWord = text.split(/\s/).some((word) => count(word, /[!-~]/g) > MAX_WORD);
  return blocks <= MAX_BLOCKS && markPairs <= MAX_MARK_PAIRS && cells <= MAX_CELLS && !hasLongWord;
}
