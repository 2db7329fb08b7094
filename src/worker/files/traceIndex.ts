import type { Tokens } from '../../analysis/agents/tokens';
import type { ResultSummary } from '../../sources/summaries';
import { Numbering } from '../../trace/numbering';
import type { Nanoseconds } from '../../trace/time';

export interface TraceSummary extends ResultSummary {
  /** The self time of each service, longest first. */
  serviceTimes?: { name: string; time: Nanoseconds }[];
  tokens?: Tokens;
}

export const INDEX_FORMAT = 2;

/**
 * The summaries of many traces, packed. As objects, 100,000 take seconds to store and again to send to the page. It is
 * stored, so the order of `numbers` is part of the format; `IndexWriter.add` shows it.
 */
export interface TraceIndex {
  format: typeof INDEX_FORMAT;
  count: number;
  /** All the IDs, concatenated. */
  traceIds: string;
  /** The names that `numbers` refers to by their position. */
  texts: string[];
  numbers: Float64Array;
}

/** In place of the length of something that is absent. */
const NONE = -1;

export class IndexWriter {
  count = 0;
  private readonly traceIds: string[] = [];
  private readonly texts = new Numbering<string>();
  private readonly numbers: number[] = [];

  add(summary: TraceSummary): void {
    const { numbers, texts } = this;
    const { traceId, start, duration, spans, errors, orphans, services, serviceTimes, tokens } = summary;
    this.count = this.traceIds.push(traceId);
    numbers.push(traceId.length, texts.numberOf(summary.rootService), texts.numberOf(summary.rootOperation));
    numbers.push(start, duration, spans, errors, orphans, services.length);
    for (const service of services) numbers.push(texts.numberOf(service.name), service.spans, service.errors);
    numbers.push(serviceTimes?.length ?? NONE);
    for (const { name, time } of serviceTimes ?? []) numbers.push(texts.numberOf(name), time);
    numbers.push(tokens ? 1 : NONE);
    if (tokens) numbers.push(tokens.input, tokens.output, tokens.cacheRead, tokens.cacheWrite, tokens.reasoning);
  }

  finish(): TraceIndex {
    const [traceIds, numbers] = [this.traceIds.join(''), new Float64Array(this.numbers)];
    return { format: INDEX_FORMAT, count: this.count, traceIds, texts: this.texts.items, numbers };
  }
}

export function indexOf(summaries: TraceSummary[]): TraceIndex {
  const writer = new IndexWriter();
  for (const summary of summaries) writer.add(summary);
  return writer.finish();
}

const damaged = (): never => {
  throw new Error('The list of traces is damaged.');
};

/** Reads the numbers of an index in turn, and throws where they make no sense. */
class Cursor {
  constructor(
    readonly index: TraceIndex,
    public at = 0,
  ) {}

  number(): number {
    return this.index.numbers[this.at++] ?? damaged();
  }

  text(): string {
    return this.index.texts[this.number()] ?? damaged();
  }

  list<Item>(read: () => Item): Item[] | undefined {
    const length = this.number();
    return length === NONE ? undefined : Array.from({ length }, read);
  }

  /** Passes over a list whose items are a text and some numbers, and gives the position of its start. */
  skipList(numbersPerItem: number): number {
    const start = this.at;
    for (let left = this.number(); left > 0; left--, this.at += numbersPerItem) this.text();
    return start;
  }
}

/**
 * Its two lists are read from the index when they are asked for, so spreading it does not copy them. Kept as objects
 * for 100,000 traces, they stall the page in garbage collection.
 */
class IndexedSummary implements TraceSummary {
  readonly rootService: string;
  readonly rootOperation: string;
  readonly start: number;
  readonly duration: Nanoseconds;
  readonly spans: number;
  readonly errors: number;
  readonly orphans: number;
  readonly tokens: Tokens | undefined;
  private readonly index: TraceIndex;
  private readonly servicesAt: number;
  private readonly timesAt: number;

  constructor(
    readonly traceId: string,
    cursor: Cursor,
  ) {
    this.index = cursor.index;
    this.rootService = cursor.text();
    this.rootOperation = cursor.text();
    this.start = cursor.number();
    this.duration = cursor.number();
    this.spans = cursor.number() | 0;
    this.errors = cursor.number() | 0;
    this.orphans = cursor.number() | 0;
    this.servicesAt = cursor.skipList(2);
    this.timesAt = cursor.skipList(1);
    this.tokens = cursor.list(() => ({
      input: cursor.number(),
      output: cursor.number(),
      cacheRead: cursor.number(),
      cacheWrite: cursor.number(),
      reasoning: cursor.number(),
    }))?.[0];
  }

  get services(): TraceSummary['services'] {
    const cursor = new Cursor(this.index, this.servicesAt);
    return cursor.list(() => ({ name: cursor.text(), spans: cursor.number(), errors: cursor.number() })) ?? [];
  }

  get serviceTimes(): TraceSummary['serviceTimes'] {
    const cursor = new Cursor(this.index, this.timesAt);
    return cursor.list(() => ({ name: cursor.text(), time: cursor.number() }));
  }
}

/** Each time as new objects. It throws where the index is damaged. */
export function* summariesIn(index: TraceIndex): Generator<TraceSummary> {
  const cursor = new Cursor(index);
  let idEnd = 0;
  for (let trace = 0; trace < index.count; trace++) {
    yield new IndexedSummary(index.traceIds.slice(idEnd, (idEnd += cursor.number())), cursor);
  }
  if (cursor.at !== index.numbers.length || idEnd !== index.traceIds.length) damaged();
}

export const traceIdsIn = (index: TraceIndex): string[] => Array.from(summariesIn(index), ({ traceId }) => traceId);
