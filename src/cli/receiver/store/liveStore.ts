import { EventEmitter } from 'node:events';
import { CallCounter, type Dependency } from '../../../analysis/services/calls';
import { lacking } from '../../../sources/errors';
import { capabilitiesOf } from '../../../sources/kinds';
import { startsWithin, traceMatcher } from '../../../sources/matcher';
import type { Period, TraceQuery } from '../../../sources/query';
import type { Listed, LoadedTrace, Operation, SearchHit, TraceSource } from '../../../sources/source';
import { hitOf } from '../../../sources/summaries';
import type { Trace } from '../../../trace/buildTrace';
import { traceKey } from '../../../trace/ids';
import type { TracePart } from '../../../trace/joinParts';
import type { LogPart } from '../../../trace/logs/logRecords';
import { takingTurns } from '../../pace';
import type { Item } from '../otlp/batch';
import { footprintOf, logFootprintOf } from './footprint';
import { HeldTrace, type Loss } from './heldTrace';
import { mayMatch } from './mayMatch';
import { OperationCounts } from './operationCounts';
import type { Contents } from './storeFormat';

type Part = TracePart | LogPart;

/** The spans or logs of a request point into its bytes, so it is freed as one, with the last of its traces. */
interface Input {
  bytes: number;
  traces: Set<HeldTrace>;
  /** The fingerprints of its log lines, for as long as all of those are held. */
  fingerprints: string[];
}

/** This many evicted traces are remembered, to warn if more of their spans arrive. */
const MAX_REMEMBERED = 20_000;

const startOf = ({ firstStart }: HeldTrace): number => (firstStart === Infinity ? 0 : firstStart);

/**
 * Traces that keep arriving, within a bound on memory. Whole traces are evicted, in the order in which they began to
 * arrive. Logs that come before their spans wait in a hidden trace, which is evicted like any other.
 */
export class LiveStore extends EventEmitter<{ added: []; full: [] }> implements TraceSource {
  readonly description = 'the spans that arrive';
  readonly capabilities = capabilitiesOf('receiver');
  /** Rises with each addition of spans. */
  revision = 0;
  private inputBytes = 0;
  /** Oldest first. */
  private readonly inputs = new Map<Part['records'], Input>();
  private readonly traces = new Map<string, HeldTrace>();
  private readonly logLines = new Set<string>();
  private tracesWithSpans = 0;
  private readonly operationCounts = new OperationCounts();
  /** In two generations, so that forgetting the older is one step. */
  private departed = [new Map<string, Loss>(), new Map<string, Loss>()];
  private newestFirst?: HeldTrace[];

  constructor(readonly maxBytes: number) {
    super();
    // There is a listener for each open page.
    this.setMaxListeners(0);
  }

  get size(): number {
    return this.tracesWithSpans;
  }

  get bytes(): number {
    return this.inputBytes + this.operationCounts.bytes;
  }

  /** The parts must be those of one input. It is kept even if it alone exceeds the bound. */
  add(parts: readonly TracePart[]): void {
    if (parts.length === 0) return;
    for (const part of parts) this.operationCounts.count(part, 1);
    this.revision++;
    this.hold(parts, { bytes: footprintOf(parts), traces: new Set(), fingerprints: [] }, (held, part) => {
      if (held.spans === 0) this.tracesWithSpans++;
      held.add(part);
    });
  }

  /** Like `add`, for log records. */
  addLogs(parts: readonly LogPart[], fingerprints: string[] = []): void {
    if (parts.length === 0) return;
    const input: Input = { bytes: logFootprintOf(parts, fingerprints), traces: new Set(), fingerprints };
    this.hold(parts, input, (held, part) => held.addLogs(part));
  }

  addContents(contents: Contents): void {
    if ('spans' in contents) this.add(contents.spans);
    else this.addLogs(contents.logs, contents.fingerprints);
  }

  /** Evicts every trace. */
  clear(): void {
    for (const held of this.traces.values()) this.remove(held);
    this.departed = [new Map(), new Map()];
    this.newestFirst = undefined;
  }

  has(span: Item): boolean {
    return this.traces.get(traceKey(span.traceId))?.has(span) ?? false;
  }

  hasLogLine(fingerprint: string): boolean {
    return this.logLines.has(fingerprint);
  }

  /** The spans and log records of a trace. Zero until it has a span. */
  itemCount(traceId: string): number {
    const held = this.shown(traceId);
    return held ? held.spans + held.logs : 0;
  }

  get(traceId: string): Trace | undefined {
    return this.shown(traceId)?.build();
  }

  async trace(traceId: string): Promise<LoadedTrace | undefined> {
    const trace = this.get(traceId);
    return trace && { trace, notices: [] };
  }

  async services(): Promise<Listed<string>> {
    return { items: this.operationCounts.services() };
  }

  async operations(service: string): Promise<Listed<Operation>> {
    return { items: this.operationCounts.operations(service) };
  }

  async search(query: TraceQuery): Promise<Listed<SearchHit>> {
    if (query.traceQl) throw lacking('TraceQL');
    this.newestFirst ??= [...this.traces.values()]
      .filter(({ spans }) => spans > 0)
      .sort((a, b) => startOf(a) - startOf(b))
      .reverse();
    const [pace, matches] = [takingTurns(), traceMatcher(query)];
    // A tag may be on a log record, which a test of the spans alone would miss.
    const [mayMatchPart, mayMatchWithLogs] = [mayMatch(query), mayMatch({ ...query, tags: {} })];
    const found: SearchHit[] = [];
    for (const held of this.newestFirst) {
      if (found.length >= query.limit) break;
      if (!held.mayStartIn(query) || (query.withErrors && !held.hasError)) continue;
      const trace = held.parts.some(held.logs > 0 ? mayMatchWithLogs : mayMatchPart) && held.build();
      if (trace && matches(trace)) found.push(hitOf(trace));
      await pace(found.length, query.limit);
    }
    return { items: found };
  }

  async dependencies(period: Period): Promise<Listed<Dependency>> {
    const [pace, calls] = [takingTurns(), new CallCounter()];
    const wanted = [...this.traces.values()].filter((held) => held.spans > 1 && held.mayStartIn(period));
    for (const [at, held] of wanted.entries()) {
      const { table } = held.build();
      calls.addTrace(table, startsWithin(table, period));
      await pace(at, wanted.length);
    }
    return { items: calls.dependencies() };
  }

  private shown(traceId: string): HeldTrace | undefined {
    const held = this.traces.get(traceKey(traceId));
    return held?.spans ? held : undefined;
  }

  private hold<One extends Part>(parts: readonly One[], input: Input, add: (held: HeldTrace, part: One) => void): void {
    this.makeRoom(input.bytes);
    for (const part of parts) {
      const key = traceKey(part.traceId);
      const held = this.traces.get(key) ?? new HeldTrace(key, this.departed[0].get(key) ?? this.departed[1].get(key));
      add(held, part);
      this.traces.set(key, held);
      input.traces.add(held);
    }
    for (const fingerprint of input.fingerprints) this.logLines.add(fingerprint);
    this.inputs.set(parts[0].records, input);
    this.inputBytes += input.bytes;
    this.newestFirst = undefined;
    this.emit('added');
  }

  private makeRoom(bytes: number): void {
    if (this.bytes + bytes <= this.maxBytes || this.traces.size === 0) return;
    // A little more than is needed: finding the start of a Map takes longer with each entry deleted from there.
    const target = this.maxBytes * 0.99 - bytes;
    for (const oldest of this.inputs.values()) {
      if (this.bytes <= target) break;
      for (const held of oldest.traces) this.remove(held);
    }
    this.emit('full');
  }

  private remove(held: HeldTrace): void {
    this.traces.delete(held.key);
    if (this.departed[0].size >= MAX_REMEMBERED) this.departed = [new Map(), this.departed[0]];
    this.departed[0].set(held.key, held.spans > 0 ? 'spans' : (held.loss ?? 'logs'));
    if (held.spans > 0) this.tracesWithSpans--;
    for (const part of held.parts) this.operationCounts.count(part, -1);
    for (const part of [...held.parts, ...held.logParts]) {
      const input = this.inputs.get(part.records)!;
      input.traces.delete(held);
      for (const fingerprint of input.fingerprints.splice(0)) this.logLines.delete(fingerprint);
      if (input.traces.size > 0) continue;
      this.inputs.delete(part.records);
      this.inputBytes -= input.bytes;
    }
  }
}
