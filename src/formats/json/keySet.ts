const SLOTS = 1024;

const slotOf = (length: number, first: number, last: number): number => (length * 97 + first * 31 + last) & (SLOTS - 1);

/** Recognises a few ASCII words in bytes, without making a string of the bytes. */
export class KeySet<Word extends string> {
  private readonly firstInSlot = new Int8Array(SLOTS).fill(-1);
  private readonly nextInSlot: number[] = [];
  private readonly spellings: Uint8Array[];

  constructor(readonly words: readonly Word[]) {
    this.spellings = words.map((word) => new TextEncoder().encode(word));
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

  matchText(text: string): Word | '' {
    return this.words.find((word) => word === text) ?? '';
  }
}
