/** A text as what it shares with another at each end, and the stretch between. */
interface Excerpt {
  before: string;
  differing: string;
  after: string;
  /** Whether any of it was left out. */
  isCut: boolean;
}

const CONTEXT = 60;
const MAX_DIFFERING = 240;

/** Letters, digits, and either half of a surrogate pair, which must stay whole. */
const IN_WORD = /[\p{L}\p{N}\ud800-\udfff]/u;
const MAX_WORD = 24;

/** The part of `text` around where it differs from `other`, widened to whole words. */
export function excerptOf(text: string, other: string): Excerpt {
  const shorter = Math.min(text.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && text[head] === other[head]) head++;
  while (tail < shorter - head && text.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const splitsWord = (inText: number, inOther: number, shared: string | undefined): boolean =>
    IN_WORD.test(shared ?? '') && IN_WORD.test((text[inText] ?? '') + (other[inOther] ?? ''));
  for (let left = MAX_WORD; left > 0 && splitsWord(head, head, text[head - 1]); left--) head--;
  for (let left = MAX_WORD; left > 0 && tail > 0; left--, tail--) {
    if (!splitsWord(text.length - tail - 1, other.length - tail - 1, text[text.length - tail])) break;
  }

  const end = Math.min(text.length - tail, head + MAX_DIFFERING);
  const [from, to] = [
    Math.max(0, head - CONTEXT),
    end < text.length - tail ? end : Math.min(text.length, end + CONTEXT),
  ];
  const whole = (piece: string): string => piece.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  return {
    before: (from > 0 ? '…' : '') + whole(text.slice(from, head)),
    differing: whole(text.slice(head, end)),
    after: whole(text.slice(end, to)) + (to < text.length ? '…' : ''),
    isCut: from > 0 || to < text.length,
  };
}
