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
import { takingTurns } from '../../pace';
import type { ReceivedSpan } from '../otlp/batch';
import { footprintOf } from './footprint';
import { HeldTrace } from './heldTrace';
import { mayMatch } from './mayMatch';
import { OperationCounts } from './operationCounts';

/** The spans of a request point into its bytes, so it is freed as one, with the last of its traces. */
interface Input {
  bytes: number;
  traces: Set<HeldTrace>;
}

/** So many of the traces that left last are remembered, to warn if more of their spans arrive. */
const MOST_REMEMBERED = 20_000;

const startOf = ({ firstStart }: HeldTrace): number => (firstStart === Infinity ? 0 : firstStart);

/** Traces that keep arriving, within a bound on memory. Those that began to arrive first leave first, whole. */
export class LiveStore extends EventEmitter<{ added: []; full: [] }> implements TraceSource {
  readonly description = 'the spans that arrive';
  readonly capabilities = capabilitiesOf('receiver');
  /** Rises with each addition. */
  revision = 0;
  private inputBytes = 0;
  /** Oldest first. */
  private readonly inputs = new Map<TracePart['rows'], Input>();
  private readonly traces = new Map<string, HeldTrace>();
  private readonly operationCounts = new OperationCounts();
  /** In two generations, so that forgetting the older is one step. */
  private departed = [new Set<string>(), new Set<string>()];
  private newestFirst?: HeldTrace[];

  constructor(readonly mostBytes: number) {
    super();
    // One for each open page.
    this.setMaxListeners(0);
  }

  get size(): number {
    return this.traces.size;
  }

  get bytes(): number {
    return this.inputBytes + this.operationCounts.bytes;
  }

  /** The parts must be those of one input. It is kept even if it alone exceeds the bound. */
  add(parts: readonly TracePart[]): void {
    if (parts.length === 0) return;
    const input: Input = { bytes: footprintOf(parts), traces: new Set() };
    for (const part of parts) this.operationCounts.count(part, 1);
    this.makeRoom(input.bytes);
    for (const part of parts) {
      const key = traceKey(part.traceId);
      const held =
        this.traces.get(key) ??
        new HeldTrace(
          key,
          this.departed.some((keys) => keys.has(key)),
        );
      held.add(part);
      this.traces.set(key, held);
      input.traces.add(held);
    }
    this.inputs.set(parts[0].rows, input);
    this.inputBytes += input.bytes;
    this.newestFirst = undefined;
    this.revision++;
    this.emit('added');
  }

  /** Lets every trace leave. */
  clear(): void {
    for (const held of this.traces.values()) this.remove(held);
    this.departed = [new Set(), new Set()];
    this.newestFirst = undefined;
  }

  has(span: ReceivedSpan): boolean {
    return this.traces.get(traceKey(span.traceId))?.has(span) ?? false;
  }

  spanCount(traceId: string): number {
    return this.traces.get(traceKey(traceId))?.spans ?? 0;
  }

  get(traceId: string): Trace | undefined {
    return this.traces.get(traceKey(traceId))?.build();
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
    this.newestFirst ??= [...this.traces.values()].sort((a, b) => startOf(a) - startOf(b)).reverse();
    const [pace, mayMatchPart, matches] = [takingTurns(), mayMatch(query), traceMatcher(query)];
    const found: SearchHit[] = [];
    for (const held of this.newestFirst) {
      if (found.length >= query.limit) break;
      if (!held.mayStartIn(query) || (query.withErrors && !held.hasError)) continue;
      const trace = held.parts.some(mayMatchPart) && held.build();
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

  private makeRoom(bytes: number): void {
    if (this.bytes + bytes <= this.mostBytes || this.size === 0) return;
    // A little more than is needed: finding the start of a Map takes longer with each entry deleted from there.
    const target = this.mostBytes * 0.99 - bytes;
    for (const oldest of this.inputs.values()) {
      if (this.bytes <= target) break;
      for (const held of oldest.traces) this.remove(held);
    }
    this.emit('full');
  }

  private remove(held: HeldTrace): void {
    this.traces.delete(held.key);
    if (this.departed[0].size >= MOST_REMEMBERED) this.departed = [new Set(), this.departed[0]];
    this.departed[0].add(held.key);
    for (const part of held.parts) {
      this.operationCounts.count(part, -1);
      const input = this.inputs.get(part.rows)!;
      input.traces.delete(held);
      if (input.traces.size > 0) continue;
      this.inputs.delete(part.rows);
      this.inputBytes -= input.bytes;
    }
  }
}
