import type { Line } from './documentFinder';

/** The first line of something printed over many lines, after a prefix. */
const OPENING =
  /^(.{0,200}?\S)\s+(?:(\{|\[)|Activity\.(?:Trace)?Id: .*|Resource (?:SchemaURL|attributes|labels):.*|\w*Spans? #\d+)\s*$/;
const MAX_OPENING_LENGTH = 300;
/** Every line is tested against the known prefixes, so only the latest are kept. */
const MAX_PREFIXES = 16;

interface TimedLine extends Line {
  /** The time that a container's runtime gave it. */
  time: string;
}

export interface UnprefixedLine extends TimedLine {
  /** The line including its prefix, which is where a log line has its time. */
  whole: string;
}

/** Much faster than `OPENING`, which would slow the reading of long logs. */
const mayOpen = (text: string): boolean =>
  text.length <= MAX_OPENING_LENGTH && /[{[]\s*$|Activity\.|Resource | #\d/.test(text);

/** Digits may differ from line to line, as in a time. */
function patternOf(prefix: string): RegExp {
  const escaped = prefix.replace(/[^\w\s]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return new RegExp(`^${escaped.replace(/(\\u.{4})|\d+/g, (_, code?: string) => code ?? '\\d+')}(?:\\s|$)`);
}

/**
 * Takes off a prefix of any form that a tool puts before every line: journald, a task runner, a quote in a mail. It
 * shows by standing before the first two lines of a printed span or document.
 */
export class RepeatedPrefixes {
  private readonly known: RegExp[] = [];
  /** A line that is held back until the next one confirms its prefix. */
  private held?: { line: TimedLine; pattern: RegExp; opensDocument: boolean };

  /** Takes a line, and returns those that are no longer held back. */
  add(line: TimedLine): UnprefixedLine[] {
    const { held } = this;
    const prefix = held?.pattern.exec(line.text)?.[0];
    // Two log lines in a row have the same header too.
    if (held && prefix && (!held.opensDocument || /^(?:\s+[\w"'{]|")/.test(line.text.slice(prefix.length)))) {
      this.known.unshift(held.pattern);
      this.known.splice(MAX_PREFIXES);
    }
    const ready = this.end();
    const next = this.unprefixed(line);
    const opening = next.text === next.whole && mayOpen(line.text) && OPENING.exec(line.text);
    // A key before a bracket is part of a document.
    if (!opening || /^\s*(?:"|\w+:$)/.test(opening[1])) return [...ready, next];
    this.held = { line, pattern: patternOf(opening[1]), opensDocument: opening[2] !== undefined };
    return ready;
  }

  end(): UnprefixedLine[] {
    const { held } = this;
    this.held = undefined;
    return held ? [this.unprefixed(held.line)] : [];
  }

  private unprefixed({ number, text, time }: TimedLine): UnprefixedLine {
    const pattern = this.known.find((one) => one.test(text));
    return { number, time, text: pattern ? text.replace(pattern, '') : text, whole: text };
  }
}
