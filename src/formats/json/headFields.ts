import { normalizeSpanId, normalizeTraceId, packId, type PackedId } from '../../trace/ids';
import { HEAD_ATTRIBUTES } from '../../trace/spanHead';
import type { Nanoseconds } from '../../trace/time';
import { ByteRun } from './byteRun';
import { BytesCache, unquote } from './bytesCache';
import { KeySet } from './keySet';
import { ObjectPatterns } from './objectPatterns';
import { HEX_DIGITS, isDigit, OPEN_LIST, OPEN_OBJECT, QUOTE, type JsonScanner } from './scanner';
import { asNanos, asText } from './values';

const ATTRIBUTE_KEYS = new KeySet(['key'] as const);
const EVENT_KEYS = new KeySet(['fields', 'attributes'] as const);
export const HEAD_KEYS = new KeySet([...HEAD_ATTRIBUTES, '@jaeger@warnings']);

/**
 * Reads the few fields of a span that go into the table. Each method takes the usual spelling straight from the bytes,
 * and hands any other to the code that decodes whole spans, so the two cannot disagree.
 */
export class HeadFields {
  /** The result of the last call to `time`. `seconds` is NaN if the value was no time. */
  seconds = NaN;
  nanos = 0;
  private readonly texts = new BytesCache(unquote);
  private readonly traceIds = new BytesCache((bytes, from, to) => normalizeTraceId(unquote(bytes, from, to)));

  private lastTraceId = '';
  private lastTraceSpelling: ByteRun | null = null;
  private readonly spanAttributes: ObjectPatterns<boolean>;
  private readonly eventAttributes: ObjectPatterns<boolean>;

  constructor(private readonly json: JsonScanner) {
    this.spanAttributes = new ObjectPatterns(json, 'value', () => this.skipAttribute());
    this.eventAttributes = new ObjectPatterns(json, 'value', () => this.skipAttribute());
  }

  /** A text that many spans have in common, such as a name. */
  sharedText(): string {
    const { json } = this;
    if (json.peek() !== QUOTE) return asText(json.value());
    json.string();
    return this.texts.get(json.bytes, json.from, json.to);
  }

  traceId(): string {
    const { json } = this;
    if (json.peek() !== QUOTE) return normalizeTraceId(asText(json.value()));
    if (this.lastTraceSpelling !== null && json.skipRun(this.lastTraceSpelling)) return this.lastTraceId;
    json.string();
    const traceId = this.traceIds.get(json.bytes, json.from, json.to);
    // Kept only once it repeats, since in some inputs each span has another.
    if (traceId !== this.lastTraceId) this.lastTraceSpelling = null;
    else if (json.plain) this.lastTraceSpelling = new ByteRun(json.bytes, json.from - 1, json.to + 1);
    return (this.lastTraceId = traceId);
  }

  spanId(into: PackedId): void {
    const { json } = this;
    if (json.peek() !== QUOTE) return void packId(normalizeSpanId(asText(json.value())), into);
    json.string();
    const { bytes, from, to } = json;
    let high = 0;
    let low = 0;
    let invalid = to === from || to - from > 16 ? -1 : 0;
    for (let at = from; at < to; at++) {
      const digit = HEX_DIGITS[bytes[at]];
      invalid |= digit;
      high = (high << 4) | (low >>> 28);
      low = (low << 4) | digit;
    }
    if (invalid < 0) return void packId(normalizeSpanId(json.text()), into);
    into.high = high;
    into.low = low;
    into.digits = to - from;
  }

  /** Reads a count of microseconds or nanoseconds, bare or quoted, into `seconds` and `nanos`. */
  time(unit: Nanoseconds): void {
    const { json } = this;
    const quoted = json.peek() === QUOTE;
    const start = json.pos;
    json.skipValue();
    const { bytes } = json;
    const from = quoted ? start + 1 : start;
    const to = quoted ? json.pos - 1 : json.pos;
    const point = Math.max(from, to - (unit === 1 ? 9 : 6));
    let seconds = 0;
    let rest = 0;
    let at = from;
    for (; at < point && isDigit(bytes[at]); at++) seconds = seconds * 10 + bytes[at] - 0x30;
    if (at === point) for (; at < to && isDigit(bytes[at]); at++) rest = rest * 10 + bytes[at] - 0x30;
    if (at === to && to > from && to - from <= 20) {
      this.seconds = seconds;
      this.nanos = rest * unit;
      return;
    }
    json.pos = start;
    const nanos = asNanos(json.value(), unit);
    this.seconds = nanos === null ? NaN : Number(nanos / 1_000_000_000n);
    this.nanos = nanos === null ? 0 : Number(nanos % 1_000_000_000n);
  }

  /** Skips a list of attributes, calling `note` with the start of each one that the table needs, just after it. */
  attributes(note: (start: number) => void): void {
    const { json, spanAttributes } = this;
    spanAttributes.startList();
    for (let more = this.openItems(); more; more = json.nextElement()) {
      const start = json.pos;
      if (spanAttributes.read()) note(start);
    }
  }

  /** Skips a list of logs or events, and tells whether it had any. */
  events(): boolean {
    const { json, eventAttributes } = this;
    if (!this.openItems()) return false;
    do {
      if (json.peek() !== OPEN_OBJECT) json.skipValue();
      else {
        for (let more = json.openObject(); more; more = json.nextMember()) {
          if (json.key(EVENT_KEYS) === '') json.skipValue();
          else {
            eventAttributes.startList();
            for (let next = this.openItems(); next; next = json.nextElement()) eventAttributes.read();
          }
        }
      }
    } while (json.nextElement());
    return true;
  }

  /** Skips a `{key, …}` object, and tells whether the table needs that attribute. */
  private skipAttribute(): boolean {
    const { json } = this;
    let needed = false;
    if (json.peek() !== OPEN_OBJECT) json.skipValue();
    else {
      for (let more = json.openObject(); more; more = json.nextMember()) {
        if (json.key(ATTRIBUTE_KEYS) === '' || json.peek() !== QUOTE) json.skipValue();
        else {
          json.string();
          needed = json.match(HEAD_KEYS) !== '';
        }
      }
    }
    return needed;
  }

  /** Steps into a list that has elements. Anything else, such as null, is skipped. */
  openItems(): boolean {
    if (this.json.peek() === OPEN_LIST) return this.json.openList();
    this.json.skipValue();
    return false;
  }

  /** Skips a value, and tells whether it was a list with elements. */
  skipItems(): boolean {
    if (!this.openItems()) return false;
    do this.json.skipValue();
    while (this.json.nextElement());
    return true;
  }
}
