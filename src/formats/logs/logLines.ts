import { passesForSpan } from '../formats';
import { isObject, parseEmbedded } from '../json/values';
import { checkLength } from '../text/lines';
import { isOfStackTrace } from './exceptions';
import { LogFields } from './fields';
import { addJsonLine, logFieldsOf } from './jsonLine';
import { findIds, withoutIds, type LineIds } from './lineIds';
import { moreExact, timeOfField, type WrittenTime } from './lineTimes';
import type { LogSink } from './logSink';
import { headerLevel, headerTime, parseLogfmt, TEXT_LINE, trailingObject } from './textLine';

/** A log line with its continuation lines. */
interface Entry {
  lines: string[];
  length: number;
  ids: LineIds | undefined;
  time: WrittenTime | undefined;
  /** The entry starts with a time, so a following line without one continues it. */
  hasOwnTime: boolean;
  /** It has a time or a level, which other text has not. */
  hasHeader: boolean;
  isLogfmt: boolean;
}

/** A longer line of JSON is more likely spans, and is left to the reader of documents, which takes log lines too. */
const MAX_JSON_LINE = 64 * 1024;
/** A longer entry is unlikely to be one message or stack trace. */
const MAX_ENTRY_LINES = 5000;
/** How many lines of an entry are searched for IDs. Each costs a search of all the lines before it. */
const MAX_LINES_BEFORE_IDS = 50;

const DOCUMENT_START = /^(?:[{}]|\[\s*(?:[{[]|$)|\]\s*$)/;
const OTLP_DOCUMENT = /"(?:resource|scope)_?(?:Spans|Logs)"\s*:/i;
const SPANS_IN_LIST = /"(?:spans|data|traces)"\s*:\s*\[\s*\{|\[\s*\{\s*"trace_?id"/i;

/** Whether a line is an exporter's prefix and spans, rather than a log line with fields or a payload. */
function holdsSpans(line: string): boolean {
  if (!line.includes('{')) return false;
  if (OTLP_DOCUMENT.test(line)) return true;
  if (findIds(line.slice(0, line.indexOf('{')))) return false;
  const trailing = trailingObject(line)?.value;
  return SPANS_IN_LIST.test(line) || (trailing ? passesForSpan(trailing) : /\{\s*"/.test(line) && !/\}/.test(line));
}

function trailingTime(line: string): WrittenTime | undefined {
  const trailing = trailingObject(line);
  return trailing && new LogFields(trailing.value).time();
}

/** Finds the log lines among one program's lines. */
export class LogLines {
  private entry: Entry | undefined;

  constructor(private readonly logs: LogSink) {}

  /**
   * Returns false for a line that may not belong to a log. `stamp` is the time that was taken off its start. With
   * `isInDocument`, a JSON document is open, so only a line that surely starts an entry is taken.
   */
  take(text: string, stamp: string, isInDocument: boolean): boolean {
    if (DOCUMENT_START.test(text)) {
      this.end();
      return !isInDocument && this.takeJson(text, stamp);
    }
    // After a time that was taken off, a logger may pad its level.
    const isIndented = /^(?:\s|$)/.test(text) && !(stamp && /^ {1,4}(?:[A-Z]{4,5} |\[)/.test(text));
    if (isInDocument && (isIndented || text.startsWith('"'))) return false;
    const next = isIndented && this.entry ? undefined : this.entryOf(text.trimStart(), stamp);
    if (this.entry && (!next || this.goesOn(this.entry, next, stamp))) return this.addBelow(this.entry, text);
    this.end();
    if (!next || text.trim() === '' || holdsSpans(text)) return false;
    this.entry = next;
    // In a log, what looks like broken JSON is mostly a program's own notation.
    return next.ids !== undefined || (next.hasHeader && this.logs.records.count > 0 && !/[[{]$/.test(text));
  }

  end(): void {
    const { entry, logs } = this;
    this.entry = undefined;
    if (!entry) return;
    if (!entry.ids) return logs.addTextWithoutId(entry.hasHeader);
    const name = entry.isLogfmt ? 'logfmt' : 'Text log lines';
    const head = { ...entry.ids, time: entry.time ?? null, isEncoded: false };
    logs.addLine(head, { format: TEXT_LINE, name, service: '' }, entry.lines.join('\n').trimEnd());
  }

  private takeJson(text: string, stamp: string): boolean {
    const object = text.length <= MAX_JSON_LINE && !text.startsWith('{"resource') ? parseEmbedded(text) : undefined;
    const fields = isObject(object) && !OTLP_DOCUMENT.test(text) ? logFieldsOf(object) : undefined;
    if (!fields || (!fields.ids() && SPANS_IN_LIST.test(text))) return false;
    addJsonLine(this.logs, fields, text, timeOfField(stamp));
    return true;
  }

  private entryOf(line: string, stamp: string): Entry {
    const pairs = line ? parseLogfmt(line) : undefined;
    const fields = pairs && new LogFields(pairs);
    const ownTime = fields ? fields.time() : headerTime(line)?.value;
    const hasHeader = ownTime !== undefined || (fields ? fields.hasLevel : headerLevel(line) !== undefined);
    const ids = fields?.ids() ?? findIds(line, hasHeader);
    // An ID with nothing but its label is an HTTP header, or a field of something printed over many lines.
    const saysMore = ids && (hasHeader || ids.spanId !== '' || /(?<![\w.])[a-z]{2,}(?![\w.])/i.test(withoutIds(line)));
    return {
      lines: [line],
      length: line.length,
      ids: saysMore && !/^[<> ]*traceparent: \S+$/i.test(line) ? ids : undefined,
      time: moreExact(ownTime ?? (ids && trailingTime(line)), stamp ? timeOfField(stamp) : undefined),
      hasOwnTime: ownTime !== undefined && !fields,
      hasHeader,
      isLogfmt: fields !== undefined,
    };
  }

  /** Whether a line that is not indented still continues `entry`. */
  private goesOn(entry: Entry, { lines: [line], ids, hasHeader, hasOwnTime }: Entry, stamp: string): boolean {
    if (entry.lines.length >= MAX_ENTRY_LINES || hasOwnTime) return false;
    // An exception's message may quote a level or an ID.
    if (isOfStackTrace(line)) return true;
    if (ids || hasHeader) return false;
    // Where the entry's time was taken off, that was the logger's own, unless this line had one too.
    const isTimed = entry.hasOwnTime || (entry.time !== undefined && !entry.isLogfmt && !stamp);
    return isTimed || (/^\s+\S/.test(entry.lines.at(-1)!) && entry.lines.some(isOfStackTrace));
  }

  private addBelow(entry: Entry, text: string): boolean {
    if (entry.lines.length < MAX_ENTRY_LINES || entry.ids) {
      entry.lines.push(text);
      checkLength((entry.length += text.length));
    }
    // pino-pretty and .NET print the IDs on lines of their own, below the header.
    const mayHaveIds = entry.hasHeader && !entry.ids?.spanId && /^\s+(?:=> |(?:trace|span)_?id: )/i.test(text);
    if (mayHaveIds && entry.lines.length < MAX_LINES_BEFORE_IDS) entry.ids = findIds(entry.lines.join('\n'));
    return entry.ids !== undefined;
  }
}
