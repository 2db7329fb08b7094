import { ByteRun } from './byteRun';

const SLOTS = 1024;

const encoder = new TextEncoder();

const slotOf = (length: number, first: number, last: number): number => (length * 97 + first * 31 + last) & (SLOTS - 1);

interface KeyEntry<Word extends string> {
  word: Word | '';
  /** `"word":` */
  member: ByteRun;
  /** The key that came after this one last time. */
  next: KeyEntry<Word> | null;
}

function entryFor<Word extends string>(word: Word | ''): KeyEntry<Word> {
  const member = encoder.encode(`"${word}":`);
  return { word, member: new ByteRun(member, 0, member.length), next: null };
}

/** Recognizes a few ASCII words in bytes, without making a string of the bytes. */
export class KeySet<Word extends string> {
  /** Writers keep their keys in one order, so the next is guessed from the last, and checked without being scanned. */
  expected: KeyEntry<Word> | null = null;
  /** Made on first use, since most sets are never needed. */
  private readonly entries = new Map<Word | '', KeyEntry<Word>>();
  private last: KeyEntry<Word>;
  private readonly firstInSlot = new Int8Array(SLOTS).fill(-1);
  private readonly nextInSlot: number[] = [];
  private readonly spellings: Uint8Array[];

  constructor(readonly words: readonly Word[]) {
    this.last = this.entryOf('');
    this.spellings = words.map((word) => encoder.encode(word));
    this.spellings.forEach((spelling, index) => {
      const slot = slotOf(spelling.length, spelling[0], spelling[spelling.length - 1]);
      this.nextInSlot[index] = this.firstInSlot[slot];
      this.firstInSlot[slot] = index;
    });
  }

  /** The word that these bytes spell, or the empty string. */
  match(bytes: Uint8Array, from: number, to: number): Word | '' {
    const length = to - from;
    let index = this.firstInSlot[slotOf(length, bytes[from], bytes[to - 1])];
    for (; index >= 0; index = this.nextInSlot[index]) {
      const spelling = this.spellings[index];
      if (spelling.length !== length) continue;
      let same = 0;
      while (same < length && spelling[same] === bytes[from + same]) same++;
      if (same === length) return this.words[index];
    }
    return '';
  }

  entryOf(word: Word | ''): KeyEntry<Word> {
    let entry = this.entries.get(word);
    if (!entry) this.entries.set(word, (entry = entryFor<Word>(word)));
    return entry;
  }

  saw(entry: KeyEntry<Word>): Word | '' {
    this.last.next = entry;
    this.last = entry;
    this.expected = entry.next;
    return entry.word;
  }

  matchText(text: string): Word | '' {
    return this.words.find((word) => word === text) ?? '';
  }
}
