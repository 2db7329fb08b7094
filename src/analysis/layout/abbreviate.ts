type Trim = (name: string) => string;

const wordsOf = (name: string): string[] => name.split(/(?<=[-_./: ])/);

/**
 * The length of the longest run of whole words that begins, or ends, both this name and another. A longer ending than
 * one word must be that of half the others: `-v2-service` tells something if few have it.
 */
function sharedLength(name: string, others: readonly string[], side: 'start' | 'end'): number {
  const words = side === 'start' ? wordsOf(name) : name.split(/(?=[-_./: ]|[Ss]ervice$)/);
  for (let count = words.length - 1; count > 0; count--) {
    const part = (side === 'start' ? words.slice(0, count) : words.slice(-count)).join('');
    const sharers = others.filter((other) => (side === 'start' ? other.startsWith(part) : other.endsWith(part))).length;
    if (sharers > 0 && (side === 'start' || count === 1 || sharers >= others.length / 2)) return part.length;
  }
  return 0;
}

const USUAL_ENDING = /(?<=..)[-_. ]?(service|svc)$/i;

/** Comparing each name with each other would take too long for more. */
const MAX_COMPARED = 500;

/**
 * A name in at most `length` characters. What it shares with the other names goes first, and then its middle:
 * `shop-prod-checkout-service` beside `shop-prod-cart-service` becomes `…checkout…`.
 */
export function abbreviate(name: string, among: readonly string[], length: number): string {
  if (name.length <= length) return name;
  const others = among.slice(0, MAX_COMPARED).filter((other) => other !== name);
  const from = sharedLength(name, others, 'start');
  const to = name.length - Math.max(sharedLength(name, others, 'end'), USUAL_ENDING.exec(name)?.[0].length ?? 0);
  const part = (start: number, end: number): string =>
    `${start > 0 ? '…' : ''}${name.slice(start, end)}${end < name.length ? '…' : ''}`;
  const withoutMiddle = (text: string): string => {
    const atEnd = Math.ceil((length - 1) / 2);
    return `${text.slice(0, length - 1 - atEnd)}…${text.slice(-atEnd)}`;
  };
  const core = from < to ? part(from, to) : name;
  const fitting = [part(from, name.length), part(0, to), core].filter((text) => text.length <= length);
  // A name that nearly fits is easier to read without its end than without its middle.
  const losesEnd = core.endsWith('…') || core.length <= length * 1.3;
  const cut = core.length > length ? [losesEnd ? `${core.slice(0, length - 1)}…` : withoutMiddle(core)] : [];
  const windows = Array.from({ length: name.length - length + 2 }, (_, at) => part(at, at + length - 2)).reverse();
  const candidates = [...fitting, ...cut, ...windows];
  return candidates.find((text) => !others.some((other) => mayStandFor(text, other))) ?? candidates[0];
}

function mayStandFor(abbreviation: string, name: string): boolean {
  const pieces = abbreviation.split('…');
  return name.startsWith(pieces[0]) && name.endsWith(pieces.at(-1)!) && pieces.every((piece) => name.includes(piece));
}

/** The whole words that all the names begin with, such as a namespace. */
function commonStart(names: readonly string[]): string {
  if (names.length < 2) return '';
  let start = '';
  for (const word of wordsOf(names[0]).slice(0, -1)) {
    const longer = start + word;
    if (!names.every((name) => name.startsWith(longer) && name !== longer)) break;
    start = longer;
  }
  return start;
}

/**
 * A way to shorten all the names alike, so that they still line up: as little as makes them all fit. They lose the
 * start that all share, and then `-service`. One that is still too long is left to `abbreviate`.
 */
export function commonTrim(names: readonly string[], allFit: (trim: Trim) => boolean): Trim {
  const { length } = commonStart(names);
  const whole: Trim = (name) => name;
  if (length === 0) return whole;
  const withoutStart: Trim = (name) => `…${name.slice(length)}`;
  return [whole, withoutStart].find(allFit) ?? ((name) => withoutStart(name).replace(USUAL_ENDING, '…'));
}
