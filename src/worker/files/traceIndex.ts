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

/** Unpacks the summaries, as new objects on each call. It throws where the index is damaged. */
export function* summariesIn({ count, traceIds, texts, numbers }: TraceIndex): Generator<TraceSummary> {
  let [at, idEnd] = [0, 0];
  const damaged = (): never => {
    throw new Error('The list of traces is damaged.');
  };
  const number = (): number => numbers[at++] ?? damaged();
  const text = (): string => texts[number()] ?? damaged();
  function list<Item>(read: () => Item): Item[] | undefined {
    const length = number();
    if (length === NONE) return undefined;
    const items = new Array<Item>(length <= numbers.length ? length : damaged());
    for (let item = 0; item < length; item++) items[item] = read();
    return items;
  }
  const service = (): ResultSummary['services'][number] => ({ name: text(), spans: number(), errors: number() });
  const serviceTime = (): { name: string; time: Nanoseconds } => ({ name: text(), time: number() });
  const tokens = (): Tokens => ({
    input: number(),
    output: number(),
    cacheRead: number(),
    cacheWrite: number(),
    reasoning: number(),
  });
  for (let trace = 0; trace < count; trace++) {
    yield {
      traceId: traceIds.slice(idEnd, (idEnd += number())),
      rootService: text(),
      rootOperation: text(),
      start: number(),
      duration: number(),
      spans: number(),
      errors: number(),
      orphans: number(),
      services: list(service) ?? damaged(),
      serviceTimes: list(serviceTime),
      tokens: list(tokens)?.[0],
    };
  }
  if (at !== numbers.length || idEnd !== traceIds.length) damaged();
}

export const traceIdsIn = (index: TraceIndex): string[] => Array.from(summariesIn(index), ({ traceId }) => traceId);
