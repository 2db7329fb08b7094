import { CollectorDebug } from '../console/collectorDebug';
import { DotnetConsole } from '../console/dotnet';
import { FormatError } from '../errors';
import { readerOf } from '../format';
import { LogLines } from '../logs/logLines';
import type { SpanSink } from '../spanSink';
import type { CsvSpans } from '../tables/csvSpans';
import { mayStartTable } from '../tables/header';
import { DocumentFinder, type FinderOutput } from './documentFinder';
import { FOREIGN_TEXTS } from './foreignText';
import { LeftOutLines } from './leftOutLines';
import { LineSplitter } from './lines';
import { LogPrefixes, type ProgramLine } from './logPrefixes';
import type { AddPrinted, PrintedSpans } from './printedSpans';
import { RepeatedPrefixes, type UnprefixedLine } from './repeatedPrefixes';

/** How far to read without finding a span before giving up, so that a huge log is refused quickly. */
const MAX_LINES_WITHOUT_SPANS = 1_000_000;
/** With more distinct prefixes than this, they cannot be the names of programs. */
const MAX_WRITERS = 1000;

const CSV = { name: 'CSV', reader: async () => (await import('../tables/csvSpans')).CsvSpans };

interface Writer {
  prefixes: RepeatedPrefixes;
  finder: DocumentFinder;
  printed: PrintedSpans[];
  logs: LogLines | undefined;
}

/** Where in the input the text begins. */
interface TextStart {
  line: number;
  offset: number;
}

/**
 * Text that is not plain JSON: a log, a terminal's output, or JSON Lines with damage. Spans that are printed as text go
 * straight to the sink, documents come out as valid JSON, and any other line is skipped.
 */
export class MixedText {
  private readonly output: FinderOutput = {
    documents: [],
    damaged: new LeftOutLines(),
    foreign: new LeftOutLines(),
    firstFault: '',
  };
  private readonly writers = new Map<string, Writer>();
  private readonly splitter: LineSplitter;
  /** Loaded at the first line that may be a header. */
  private csv?: CsvSpans;
  private line: number;
  private firstUntimed = '';

  constructor(
    private readonly sink: SpanSink,
    maxBytes: number,
    start: TextStart,
  ) {
    this.splitter = new LineSplitter(maxBytes, start.offset);
    this.line = start.line - 1;
  }

  async *documentsIn(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const prefixes = new LogPrefixes();
    const encoder = new TextEncoder();
    const found = (): Uint8Array =>
      encoder.encode(
        this.output.documents
          .splice(0)
          .map((one) => `${one}\n`)
          .join(''),
      );
    for await (const lines of this.splitter.batchesOf(chunks)) {
      for (const raw of lines) {
        this.line++;
        const line = prefixes.remove(raw);
        if (!line) continue;
        if (!this.csv && mayStartTable(line.text)) this.csv = new (await readerOf(CSV))(this.sink, this.output.damaged);
        this.add(line);
      }
      if (this.output.documents.length > 0) yield found();
      if (this.output.foreign.count > MAX_LINES_WITHOUT_SPANS && this.sink.recordCount === 0) return;
    }
    for (const line of prefixes.rest()) this.add(line);
    for (const writer of this.writers.values()) {
      for (const line of writer.prefixes.end()) this.route(line, writer);
      for (const reader of [writer.finder, ...writer.printed, writer.logs]) reader?.end();
    }
    this.csv?.end();
    yield found();
  }

  notices(): string[] {
    return [
      ...this.output.damaged.notices('damaged'),
      // Among log lines they are counted as having no trace ID.
      ...(this.sink.logs?.records.count ? [] : this.output.foreign.notices('not trace data')),
      ...(this.splitter.hasBadText ? ['is not all UTF-8, so some characters show as \ufffd'] : []),
    ];
  }

  /** The error to report if the text gave no span. */
  fault(): FormatError | undefined {
    const { firstFault } = this.output;
    const message = this.firstUntimed || (firstFault && `holds JSON that is broken or cut short at ${firstFault}`);
    return message ? new FormatError('malformed', message) : undefined;
  }

  private add({ writer: name, text, time }: ProgramLine): void {
    const writer = this.writerOf(this.writers.has(name) || this.writers.size < MAX_WRITERS ? name : '');
    for (const line of writer.prefixes.add({ number: this.line, text, time })) this.route(line, writer);
  }

  private route(line: UnprefixedLine, { finder, printed, logs }: Writer): void {
    const { text, whole, time } = line;
    if (finder.isInText) return finder.add(line);
    if (this.csv?.take(line) || printed.some((reader) => reader.take(line))) return;
    const foreign = finder.isInDocument ? undefined : FOREIGN_TEXTS.find(({ sign }) => sign.test(text));
    if (foreign) {
      this.sink.otherContent.add(foreign.name);
      this.sink.advice ||= foreign.advice;
      return;
    }
    const isOfDocument = finder.isInDocument || /^(?:\{|\[\s*$)/.test(text);
    if (!logs?.take(isOfDocument ? text : whole, time, finder.isInDocument)) finder.add(line);
  }

  private writerOf(name: string): Writer {
    const writer = this.writers.get(name) ?? {
      prefixes: new RepeatedPrefixes(),
      finder: new DocumentFinder(this.output),
      logs: this.sink.logs && new LogLines(this.sink.logs),
      printed: [
        new CollectorDebug(this.adderOf("the collector's debug output")),
        new DotnetConsole(this.adderOf('OpenTelemetry .NET console output')),
      ],
    };
    this.writers.set(name, writer);
    return writer;
  }

  private adderOf(format: string): AddPrinted {
    return (record, line) => {
      // Exporters print only spans that have ended.
      if (record.start === null || record.duration === null) {
        this.firstUntimed ||= `looks like ${format}, but the span at line ${line} has no times or is cut short`;
        return this.output.damaged.add(line);
      }
      this.sink.addConverted(record, format);
      this.sink.records.currentDocument++;
    };
  }
}
