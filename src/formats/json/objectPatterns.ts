import { ByteRun } from './byteRun';
import { decodeUtf8 } from './bytesCache';
import { KeySet } from './keySet';
import { OPEN_OBJECT, type JsonScanner } from './scanner';

/** An object that was seen before, but for one value: `{"key":"http.method","type":"string","value":` … `}`. */
interface Pattern<Meaning> extends Context<Meaning> {
  before: ByteRun;
  after: ByteRun;
  meaning: Meaning;
}

/** A place in a list, with the patterns that have come next there. */
interface Context<Meaning> {
  followers: Pattern<Meaning>[];
}

// These bound the patterns tried at one place in a list, and the memory of all patterns.
const MAX_FOLLOWERS = 8;
const MAX_PATTERNS = 2000;
const MAX_PATTERN_BYTES = 400;

/** Learning a pattern costs as much as this many matches save. When it stops paying off, it is tried only rarely. */
const LEARNING_COST = 16;
const MAX_CREDIT = LEARNING_COST * 200;
const CREDIT_PER_MISS = 1 / 8;

const isPlainAscii = (text: string): boolean => /^[\t\n\r -[\]-~]*$/.test(text);

/**
 * Reads the small objects that make up most of a trace, such as attributes. They come in the same order from span to
 * span and differ in one value, so most of their bytes can be compared with bytes that were already validated instead
 * of being parsed. The patterns are learned from the input, so any spacing, key order or further members will do.
 */
export class ObjectPatterns<Meaning> {
  private readonly listStart: Context<Meaning> = { followers: [] };
  private readonly unknown: Context<Meaning> = { followers: [] };
  private context = this.listStart;
  private readonly known = new Map<string, Pattern<Meaning>>();
  private readonly varying: KeySet<string>;
  private credit = MAX_CREDIT;

  /** `parse` reads a whole element. What it returns must not depend on the member named `varyingKey`. */
  constructor(
    private readonly json: JsonScanner,
    varyingKey: string,
    private readonly parse: () => Meaning,
  ) {
    this.varying = new KeySet([varyingKey]);
  }

  startList(): void {
    this.context = this.listStart;
  }

  /** Reads the next element of a list. */
  read(): Meaning {
    const { json } = this;
    json.peek();
    const start = json.pos;
    const { followers } = this.context;
    for (let i = 0; i < followers.length; i++) {
      const pattern = followers[i];
      json.pos = start;
      if (!json.skipRun(pattern.before)) continue;
      json.skipValue();
      if (!json.skipRun(pattern.after)) continue;
      this.context = pattern;
      if (this.credit < MAX_CREDIT) this.credit++;
      return pattern.meaning;
    }
    json.pos = start;
    return this.parseAndLearn();
  }

  private parseAndLearn(): Meaning {
    const { json } = this;
    const start = json.pos;
    const meaning = this.parse();
    const end = json.pos;
    let pattern: Pattern<Meaning> | undefined;
    if (this.credit < LEARNING_COST) this.credit += CREDIT_PER_MISS;
    else {
      this.credit -= LEARNING_COST;
      pattern = this.patternOf(start, end, meaning);
      json.pos = end;
      if (pattern && this.context.followers.push(pattern) > MAX_FOLLOWERS) this.context.followers.shift();
    }
    this.context = pattern ?? this.unknown;
    return meaning;
  }

  private patternOf(start: number, end: number, meaning: Meaning): Pattern<Meaning> | undefined {
    const { json } = this;
    json.pos = start;
    const [from, to] = this.findVaryingValue();
    if (from < 0 || from - start + end - to > MAX_PATTERN_BYTES) return undefined;
    const spelling = `${decodeUtf8(json.bytes, start, from)}…${decodeUtf8(json.bytes, to, end)}`;
    // Escapes and other characters have effects in the scanner, so they always go through it.
    if (!isPlainAscii(spelling.replace('…', ''))) return undefined;
    if (this.known.size === MAX_PATTERNS) this.known.clear();
    const pattern = this.known.get(spelling) ?? {
      before: new ByteRun(json.bytes, start, from),
      after: new ByteRun(json.bytes, to, end),
      meaning,
      followers: [],
    };
    this.known.set(spelling, pattern);
    return pattern;
  }

  /** Goes into a value that is itself an object, as OTLP's `{"stringValue": …}` is. */
  private findVaryingValue(): [from: number, to: number] {
    const { json } = this;
    let range: [number, number] = [-1, -1];
    for (let more = json.peek() === OPEN_OBJECT && json.openObject(); more; more = json.nextMember()) {
      const isVarying = json.key(this.varying) !== '';
      const isWrapped = json.peek() === OPEN_OBJECT;
      const from = json.pos;
      json.skipValue();
      if (!isVarying) continue;
      const to = json.pos;
      range = [from, to];
      if (!isWrapped) continue;
      json.pos = from;
      if (json.openObject()) {
        json.key(this.varying);
        const innerFrom = json.pos;
        json.skipValue();
        range = [innerFrom, json.pos];
      }
      json.pos = to;
    }
    return range;
  }
}
