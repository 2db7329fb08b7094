import { Numbering } from '../../trace/numbering';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const TAG_LENGTH = 4;

/** Matches any placeholder within a text. */
export const PLACEHOLDER = new RegExp(`redacted-[a-z]{${TAG_LENGTH}}(?:\\d+|[a-z]+)`, 'g');

function inLetters(number: number, length = 1): string {
  let text = '';
  for (let rest = number; rest > 0 || text.length < length; rest = Math.floor(rest / LETTERS.length)) {
    text = LETTERS[rest % LETTERS.length] + text;
  }
  return text;
}

/** For `Redaction.seed`. */
export const randomSeed = (): number => Math.floor(Math.random() * LETTERS.length ** TAG_LENGTH);

/**
 * Stands in for values. A placeholder counts the distinct values met so far and is not computed from its value, so
 * there is nothing to check a guess against.
 */
export class Placeholders {
  private readonly values = new Numbering<string>();
  private readonly tag: string;

  constructor(private readonly seed: number) {
    this.tag = inLetters(seed % LETTERS.length ** TAG_LENGTH, TAG_LENGTH);
  }

  /** It ends in digits if its value looks like an ID, so that calls which differ only in one still count as alike. */
  readonly hide = (value: string): string => {
    if (value === '') return '';
    const number = this.values.numberOf(value);
    return `redacted-${this.tag}${/[\d@%]/.test(value) ? number : inLetters(number)}`;
  };

  /** For a trace's or a span's ID, which other tools accept only as hex. */
  hideId(id: string): string {
    const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, '0');
    return `ed${hex(this.seed % 16 ** 6, 6)}${hex(this.values.numberOf(id), 8)}`;
  }
}
