import { CollectorDebug } from '../console/collectorDebug';
import { DotnetConsole } from '../console/dotnet';
import { FormatError } from '../errors';
import { readerOf } from '../format';
import { LogLines } from '../logs/logLines';
import type { SpanSink } from '../spanSink';
import type { CsvSpans } from '../tables/csvSpans';
import { mayStartTable } from '../tables/header';
import { DocumentFinder, type Finds } from './documentFinder';
import { LeftOutLines } from './leftOutLines';
import { LineSplitter } from './lines';
import { LogPrefixes, type ProgramLine } from './logPrefixes';
import type { AddPrinted, PrintedSpans } from './printedSpans';

/** How far to read without finding a span before giving up, so that a huge log is refused quickly. */
const MAX_LINES_WITHOUT_SPANS = 1_000_000;
/** Beyond so many programs, the prefixes are no names of programs. */
const MAX_WRITERS = 1000;

/** Java's `LoggingSpanExporter` prints `'name' : traceId spanId KIND`. */
const JAVA_LOGGING = /' : [\da-f]{32} [\da-f]{16} [A-Z]+ \[tracer:/;

const CSV = { name: 'CSV', reader: async () => (await import('../tables/csvSpans')).CsvSpans };

interface Writer {
  finder: DocumentFinder;
  printed: PrintedSpans[];
  logs: LogLines | undefined;
}

/** Where in the input the text begins. */
export interface TextStart {
  line: number;
  offset: number;
}

/**
 * Text that is not plain JSON: a log, a terminal's output, or JSON Lines with damage. Spans that are printed as text go
 * straight to the sink, documents come out as valid JSON, and any other line costs only itself.
 */
export class MixedText {
  private readonly finds: Finds = {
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
        this.finds.documents
          .splice(0)
          .map((one) => `${one}\n`)
          .join(''),
      );
    for await (const lines of this.splitter.batchesOf(chunks)) {
      for (const raw of lines) {
        this.line++;
        const line = prefixes.remove(raw);
        if (!line) continue;
        if (!this.csv && mayStartTable(line.text)) this.csv = new (await readerOf(CSV))(this.sink, this.finds.damaged);
        this.add(line);
      }
      if (this.finds.documents.length > 0) yield found();
      if (this.finds.foreign.count > MAX_LINES_WITHOUT_SPANS && this.sink.recordCount === 0) return;
    }
    for (const line of prefixes.rest()) this.add(line);
    for (const { finder, printed, logs } of this.writers.values())
      for (const reader of [finder, ...printed, logs]) reader?.end();
    this.csv?.end();
    yield found();
  }

  notices(): string[] {
    return [
      ...this.finds.damaged.notices('damaged'),
      // Among log lines they are counted as having no trace ID.
      ...(this.sink.logs?.rows.count ? [] : this.finds.foreign.notices('not trace data')),
      ...(this.splitter.hasBadText ? ['is not all UTF-8, so some characters show as \ufffd'] : []),
    ];
  }

  /** For text that gave no span. */
  fault(): FormatError | undefined {
    const { firstFault } = this.finds;
    return firstFault
      ? new FormatError('malformed', `holds JSON that is broken or cut short at ${firstFault}`)
      : undefined;
  }

  private add({ writer, text, time }: ProgramLine): void {
    const { finder, printed, logs } = this.writerOf(
      this.writers.has(writer) || this.writers.size < MAX_WRITERS ? writer : '',
    );
    const line = { number: this.line, text };
    if (this.csv?.take(line) || printed.some((reader) => reader.take(line))) return;
    if (!finder.isInDocument && JAVA_LOGGING.test(text)) {
      this.sink.otherContent.add("the output of Java's logging exporter");
      this.sink.advice ||= 'it has no times, so set OTEL_TRACES_EXPORTER=logging-otlp';
    } else if (!logs?.take(text, time, finder.isInDocument)) finder.add(line);
  }

  private writerOf(name: string): Writer {
    const writer = this.writers.get(name) ?? {
      finder: new DocumentFinder(this.finds),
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
      if (record.start === null || record.duration === null) return this.finds.damaged.add(line);
      this.sink.addConverted(record, format);
      this.sink.rows.currentDocument++;
    };
  }
}
