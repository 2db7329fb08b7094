import { stringAttribute, type Attribute, type SpanRecord } from '../../trace/span';
import { parseIsoTime, type EpochNanos } from '../../trace/time';
import type { Converter } from '../format';
import { asNumeric, asText } from '../json/values';
import { durationBetween, namedEvent, recordOf } from '../otlp/fields';
import { linkReference, resourceFromAttributes } from '../otlp/span';
import type { Line } from '../text/documentFinder';
import type { AddPrinted, PrintedSpans } from '../text/printedSpans';

interface Block {
  fields: Map<string, string>;
  attributes: Attribute[];
}

const newBlock = (): Block => ({ fields: new Map(), attributes: [] });

const RESOURCE_START = /(?:^|\s)Resource(Spans|Logs?|Metrics) #\d+$/;
const BLOCK_START = /^(ScopeSpans|InstrumentationLibrarySpans|Span|SpanEvent|SpanLink) #\d+$/;
const HEADING =
  /^(?:(?:Resource|ScopeSpans|InstrumentationLibrarySpans) (?:SchemaURL|attributes|labels|entity refs)|(?:-> )?Attributes|Events|Links):/;
const SCOPE = /^Instrumentation(?:Scope|Library)(?: (\S*) ?(.*))?$/;
const FIELD =
  /^(?:-> )?(Trace ID|Parent ID|ID|Name|Kind|TraceState|Start time|End time|Timestamp|Status code|Status message|Dropped\w+Count) *:(?: (.*))?$/;
/** The logger's own fields close the exporter's message. */
const MESSAGE_END = /^\{(?=").*"(kind|otelcol\.component\.kind)": ?"exporter"/;
const ATTRIBUTE = /^\s*-> (.+?): (Str|String|Int|Double|Bool|Bytes|Map|Slice|Array|Empty)\((.*)$/i;

/** Go prints `2026-03-02 10:00:00.25 +0000 UTC`, and the start of 1970 for a time that is not set. */
const momentOf = (text = ''): EpochNanos | null => parseIsoTime(text.replace(/ ([+-]\d{4})( \S+)?$/, '$1')) || null;

const bracketsOpenedBy = (text: string): number => text.split('(').length - text.split(')').length;

function toAttribute(key: string, type: string, text: string): Attribute {
  if (type === 'int' || type === 'double')
    return { key, type: type === 'int' ? 'int64' : 'float64', value: asNumeric(text) };
  return type === 'bool' ? { key, type, value: text === 'true' } : stringAttribute(key, text);
}

/** The text of the collector's debug exporter, at the verbosity `detailed`. */
export class CollectorDebug implements PrintedSpans {
  private resource = newBlock();
  private scope: string[] = [];
  private span: (Block & { line: number; events: Block[]; links: Block[] }) | null = null;
  /** Where fields and attributes go. Null outside the exporter's spans. */
  private block: Block | null = null;
  /** Values are not escaped, so one can span lines. This is the value that continues on the next line. */
  private unclosed: { attribute: Attribute; mayHaveEnded: boolean; openBrackets: number } | null = null;
  private hasSeenResource = false;

  constructor(private readonly add: AddPrinted) {}

  take({ number, text: raw }: Line): boolean {
    // Chats and wikis turn spaces into no-break spaces.
    const text = raw.replaceAll('\u00a0', ' ');
    const line = text.trim();
    // A copy may begin below the line with the logger's prefix.
    const isHeadless = !this.hasSeenResource && /^Resource (?:SchemaURL|attributes|labels):/.test(line);
    const signal = isHeadless ? 'Spans' : RESOURCE_START.exec(line)?.[1];
    const started = BLOCK_START.exec(line)?.[1];
    if (signal) {
      this.end();
      this.hasSeenResource = true;
      this.resource = newBlock();
      this.block = signal === 'Spans' ? this.resource : null;
      return signal === 'Spans';
    }
    if (started) return this.start(started, number);
    if (!this.block) return false;
    const attribute = ATTRIBUTE.exec(text.trimEnd());
    if (this.unclosed && !attribute && !HEADING.test(line) && this.goOn(text)) return true;
    this.unclosed = null;
    const field = FIELD.exec(line);
    const scope = SCOPE.exec(line);
    if (field && !(attribute && this.block.fields.has(field[1])) && !(attribute && this.block === this.resource)) {
      if (!this.block.fields.has(field[1])) this.block.fields.set(field[1], field[2] ?? '');
    } else if (attribute) {
      const [, key, type, value] = attribute;
      this.block.attributes.push(toAttribute(key, type.toLowerCase(), value.replace(/\)$/, '')));
      const openBrackets = 1 + bracketsOpenedBy(value);
      if (!value.endsWith(')') || openBrackets > 0) {
        this.unclosed = { attribute: this.block.attributes.at(-1)!, mayHaveEnded: value.endsWith(')'), openBrackets };
      }
    } else if (scope) this.scope = line.includes('attributes:') ? this.scope : scope.slice(1);
    else if (MESSAGE_END.test(line)) this.end();
    else return HEADING.test(line) || (this.block === this.resource && line.startsWith('->'));
    return true;
  }

  end(): void {
    const { span } = this;
    this.span = this.block = this.unclosed = null;
    if (!span) return;
    const { fields } = span;
    const start = momentOf(fields.get('Start time'));
    const record = recordOf({
      traceId: fields.get('Trace ID'),
      spanId: fields.get('ID'),
      parentId: fields.get('Parent ID'),
      name: fields.get('Name'),
      start,
      // Without its status it was cut short, and could pass for a success.
      duration: fields.has('Status code') ? durationBetween(start, momentOf(fields.get('End time'))) : null,
      kind: fields.get('Kind'),
      status: fields.get('Status code'),
      statusMessage: fields.get('Status message'),
      traceState: fields.get('TraceState'),
      scopeName: this.scope[0],
      scopeVersion: this.scope[1],
      dropped: ['Attributes', 'Events', 'Links'].map((what) => fields.get(`Dropped${what}Count`)),
      attributes: span.attributes,
      events: span.events.map((event) =>
        namedEvent(event.fields.get('Name'), momentOf(event.fields.get('Timestamp')), event.attributes),
      ),
      links: span.links.map((link) =>
        linkReference(link.fields.get('Trace ID'), link.fields.get('ID'), link.attributes),
      ),
      resource: resourceFromAttributes(this.resource.attributes),
    });
    this.add(record, span.line);
  }

  /** Adds a line to the unclosed value. The lines of a stack trace end with a bracket, as the value's last does. */
  private goOn(line: string): boolean {
    const unclosed = this.unclosed!;
    const { attribute, mayHaveEnded } = unclosed;
    if (MESSAGE_END.test(line.trim()) || (mayHaveEnded && /^\d{4}[-/]\d\d/.test(line))) return false;
    attribute.value += `${mayHaveEnded ? ')' : ''}\n${line.replace(/\)$/, '')}`;
    unclosed.mayHaveEnded = line.endsWith(')');
    unclosed.openBrackets += bracketsOpenedBy(line);
    if (unclosed.mayHaveEnded && unclosed.openBrackets <= 0) this.unclosed = null;
    return true;
  }

  private start(name: string, line: number): true {
    const block = newBlock();
    if (name === 'SpanEvent') this.span?.events.push(block);
    else if (name === 'SpanLink') this.span?.links.push(block);
    else this.end();
    if (name === 'Span') this.span = { ...block, line, events: [], links: [] };
    this.block = block;
    this.unclosed = null;
    return true;
  }
}

/** With `encoding: json`, the collector logs that text as the message of one line. */
export const collectorDebugMessage: Converter = () => (logLine) => {
  const records: SpanRecord[] = [];
  const reader = new CollectorDebug((record) => records.push(record));
  for (const text of asText(logLine.msg).split('\n')) reader.take({ number: 0, text });
  reader.end();
  return records;
};
