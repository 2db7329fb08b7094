import { NO_EVENT } from '../../../trace/attributeScan';
import type { Trace } from '../../../trace/buildTrace';
import { isOfWholeTrace, TRACE_LOG_KEY } from '../../../trace/logs/joinedLogs';
import { attributeText, findAttribute, stringAttribute, type Attribute } from '../../../trace/span';
import type { RecordIndex } from '../../../trace/spanRecords';
import { Flag, hasFlag, type SpanIndex } from '../../../trace/table';
import { attributeReader } from '../../attributes/attributeReader';
import { Dictionary } from '../../cohort/dictionary';
import { pacedBatches, type Pace } from '../../common/pacing';
import { shortened } from '../../common/wording';
import { bearsOnLevel, levelOf, type Level } from '../../logs/logLevels';
import { SpanNames } from '../spanNames';
import { lineShape, splitSourceLine } from './lineShape';

/** Lines that look alike, under one handler. */
export interface Pattern {
  handler: number;
  level: Level;
  /** See `lineShape`. */
  shape: string;
  /** The type of the exception that they record, if any. */
  thrown: string;
  /** The number of the line of code that wrote them, if they say. */
  sourceLine: string;
  firstText: string;
}

/** What is kept of a trace's lines. */
export interface TraceLogs {
  /** Its entries in `LogDigests.uses` are from `firstUse` up to `endUse`. */
  firstUse: number;
  endUse: number;
  /** The handlers with any line, and those with a logger's line that is no warning or error. */
  logged: number[];
  routine: number[];
}

/** Lines whose variable parts are not recognized would fill memory. Past this many, new ones are left out. */
const MAX_PATTERNS = 50_000;
/** Past this many, a use shows the first line of its pattern in place of its own. */
const MAX_TEXTS = 50_000;
const MAX_TEXT_LENGTH = 300;

const SOURCE_LINE_KEYS = ['code.line.number', 'code.lineno', 'lineno'];
const SOURCE_KEYS = ['caller', 'source'];
const TEXT_KEYS = ['event', 'message', 'exception.type', 'exception.message'];
const KEYS = new Set([...SOURCE_LINE_KEYS, ...SOURCE_KEYS, ...TEXT_KEYS, TRACE_LOG_KEY]);

const textsOf = (attributes: Attribute[], keys: string[]): string[] =>
  keys.map((key) => attributeText(findAttribute(attributes, key)?.value ?? null));

/** The log records and span events of any number of traces, each as the pattern that it has. */
export class LogDigests {
  readonly patterns = new Dictionary<Pattern>();
  /** What one trace has of one pattern. */
  readonly uses = { pattern: [] as number[], count: [] as number[] };
  /** For each use, the span of its first line. */
  readonly spans = new SpanNames();
  /** The handlers that have any pattern. */
  readonly handlers = new Set<number>();
  private readonly texts: string[] = [];
  private readonly read = attributeReader((key) => KEYS.has(key) || bearsOnLevel(key));

  get isEmpty(): boolean {
    return this.handlers.size === 0;
  }

  textOf(use: number): string {
    return this.texts[use] ?? this.patterns.entries[this.uses.pattern[use]].firstText;
  }

  /** `handlers` has the handler of each span. */
  async add(trace: Trace, handlers: Int32Array, pace: Pace): Promise<TraceLogs> {
    const { table, spanOf } = trace;
    const drafts = new Map<number, { count: number; span: SpanIndex; text: string }>();
    const [logged, routine] = [new Set<number>(), new Set<number>()];
    const note = (record: RecordIndex, attributes: Attribute[]): void => {
      const [span, level] = [spanOf[record], levelOf(attributes)];
      // A line without a span ID is attached to the root, but may be from any service.
      if (isOfWholeTrace(attributes)) return;
      logged.add(handlers[span]);
      if (level === 'info' || level === 'debug' || (level === 'none' && trace.logs?.has(record)))
        routine.add(handlers[span]);
      // The span's failure is counted already.
      if (level === 'error' && hasFlag(table, span, Flag.Error)) return;
      const found = this.patternOf(handlers[span], level, attributes);
      if (!found) return;
      const draft = drafts.get(found.pattern);
      if (draft) draft.count++;
      else drafts.set(found.pattern, { count: 1, span, text: found.text });
    };

    const hasEvents = (record: RecordIndex): boolean => hasFlag(table, spanOf[record], Flag.HasEvents);
    await pacedBatches(table.count, pace, hasEvents, (records) => {
      const byRecord = new Map(records.map((record): [RecordIndex, Attribute[][]] => [record, []]));
      this.read(trace, records, (record, event, key, text) => {
        if (event !== NO_EVENT) (byRecord.get(record)![event] ??= []).push(stringAttribute(key, text));
      });
      for (const [record, events] of byRecord) events.forEach((attributes) => note(record, attributes));
    });

    const { uses, texts } = this;
    const firstUse = uses.pattern.length;
    for (const [pattern, { count, span, text }] of drafts) {
      uses.pattern.push(pattern);
      uses.count.push(count);
      this.spans.add(table, span);
      if (texts.length < MAX_TEXTS) texts.push(shortened(text, MAX_TEXT_LENGTH));
    }
    return { firstUse, endUse: uses.pattern.length, logged: [...logged], routine: [...routine] };
  }

  private patternOf(
    handler: number,
    level: Level,
    attributes: Attribute[],
  ): { pattern: number; text: string } | undefined {
    const [event, message, thrown, thrownMessage] = textsOf(attributes, TEXT_KEYS);
    const said = message || (thrown || thrownMessage ? '' : event);
    const text = [said, thrown, thrownMessage].filter(Boolean).join(': ');
    if (text === '') return undefined;
    const [words, inText] = splitSourceLine(said || thrownMessage);
    const inSource = textsOf(attributes, SOURCE_KEYS).map((source) => source && splitSourceLine(source)[1]);
    const sourceLine = [...textsOf(attributes, SOURCE_LINE_KEYS), ...inSource].find(Boolean) ?? inText;
    const shape = lineShape(words);
    const key = `${level}\n${shape}\n${sourceLine}\n${thrown}`;
    const known = this.patterns.find(key, handler);
    if (known !== undefined) return { pattern: known, text };
    if (this.patterns.entries.length >= MAX_PATTERNS) return undefined;
    const pattern = { handler, level, shape, thrown, sourceLine, firstText: shortened(text, MAX_TEXT_LENGTH) };
    this.handlers.add(handler);
    return { pattern: this.patterns.intern(key, pattern, handler), text };
  }
}
