import { isWordlike } from './names';
import type { Policy } from './policy';
import { isKnownPart } from './vocabulary';

/** With the vocabulary, enough that a note stays readable beside a trace full of prose, such as prompts. */
const EVERYDAY_WORDS = new Set(
  `again also always am because been being between both but could d did do does during each even every far fast few get
  got had happen happens have he her here him his how i its just ll long look looks m many me more most much need needs
  never now often once our please re really s same see seems she since so some still such t take takes than thanks that
  their them then there these they think this those though through today took under until us ve very we well were what
  where which while who why will would yes yesterday yet you your`.split(/\s+/),
);

const partsOf = (text: string): string[] => text.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];

const SMALL_AMOUNT = /^\d{1,3}(?:[mµun]?s|x|st|nd|rd|th)?$/;

const saysNothing = (part: string): boolean =>
  isKnownPart(part) || EVERYDAY_WORDS.has(part.toLowerCase()) || SMALL_AMOUNT.test(part);

const MIN_TOKEN_LENGTH = 9;

/** An address, a URL, an assignment, or something like a key or a card's number. */
const looksPrivate = (word: string): boolean =>
  /.@.|:\/\/|.=.|\d+(?:\.\d+){3}|\d{3}-\d\d+-\d{4}/.test(word) ||
  partsOf(word).some((part) => part.length >= MIN_TOKEN_LENGTH && !isWordlike(part));

/** A note is meant for the reader, so it stays, except where it quotes what was removed or looks private itself. */
export class Notes {
  private readonly removed = new Set<string>();
  private readonly removedNames = new Set<string>();
  private removedParts?: Set<string>;

  constructor(private readonly policy: Policy) {}

  /** Call it for every text of the traces, so that quotes of it are recognized in the note. Returns `redacted`. */
  replaced(text: string, redacted: string): string {
    if (redacted !== text) this.removed.add(text);
    return redacted;
  }

  /** A name goes even if it is an ordinary word, such as `checkout`. */
  replacedName(name: string, redacted: string): string {
    if (redacted !== name) this.removedNames.add(name.toLowerCase());
    return this.replaced(name, redacted);
  }

  redact(note: string): string {
    const { hide, isShown } = this.policy;
    return note.replace(/[\p{L}\p{N}](?:\S*[\p{L}\p{N}\p{M}])?/gu, (word) => {
      const quotes = (part: string): boolean => !saysNothing(part) && !isShown(part) && this.wasRemoved(part);
      const goes = looksPrivate(word) || this.removedNames.has(word.toLowerCase()) || partsOf(word).some(quotes);
      return goes && !isShown(word) ? hide(word) : word;
    });
  }

  private wasRemoved(part: string): boolean {
    this.removedParts ??= new Set([...this.removed].flatMap((text) => partsOf(text.toLowerCase())));
    return this.removedParts.has(part.toLowerCase());
  }
}
