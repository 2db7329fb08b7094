/** What the lines of one log statement have in common. */

/** A statement shows itself in its first words. What follows is mostly data. */
const MAX_LENGTH = 400;
const MAX_WORDS = 24;

export const VARIABLE = '*';

/** `Cart#42` or `cart.go:42`, among the first words. */
const SOURCE_LINE = /^((?:\S+ +){0,2}?\S*?(?:[A-Za-z\]]#|\.[a-z]{1,5}:))(\d{1,6})\b/;

const VALUES = new RegExp(
  [
    String.raw`"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'`,
    // An object, printed. All that follows goes with it, since it may be cut off or hold anything.
    String.raw`(?:\{|(?<=\w)[([](?=\w+=)).*`,
    // After a label: one word, or in brackets all up to their end.
    String.raw`(?<==)\S+|(?<=\w ?: ?)[^\s,;\]]+(?=[,;]|$)|(?<=\[[^[\]:]{1,60}:)[^\]]*`,
    String.raw`\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b`,
  ].join('|'),
  'g',
);

const WORD = /[\p{L}\p{M}\p{N}*][\p{L}\p{M}\p{N}*_.@/\\-]*/gu;
/** A number, an ID, an address or a path. */
const DATA = /[\p{N}@/\\*]/u;

/** Takes the number of a source line out of a message. It is empty if there is none. */
export function splitSourceLine(message: string): [text: string, sourceLine: string] {
  const [text] = message.slice(0, MAX_LENGTH).split('\n', 1);
  const match = SOURCE_LINE.exec(text);
  return match ? [match[1] + text.slice(match[0].length), match[2]] : [text, ''];
}

/** The words of a line, with one `*` for each run of variable parts: `Order 17 paid, total=9.50` is `Order * paid total *`. */
export function lineShape(text: string): string {
  const words = text.slice(0, MAX_LENGTH).replace(VALUES, ` ${VARIABLE} `).match(WORD) ?? [];
  return words
    .map((word) => (DATA.test(word) ? VARIABLE : word))
    .filter((word, at, all) => word !== VARIABLE || all[at - 1] !== VARIABLE)
    .slice(0, MAX_WORDS)
    .join(' ');
}
