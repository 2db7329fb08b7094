import { buildTrace, type Trace } from './buildTrace';
import { traceKey } from './ids';
import type { TracePart } from './joinParts';
import type { LogSet } from './logs/logSet';

/**
 * Only traces with this many spans keep their table. Keeping every small table would take several times the input's
 * size.
 */
const MIN_SPANS_KEPT = 1000;

/** Traces from any number of inputs. Parts of one trace join up, and a table is built when it is asked for. */
export class TraceSet {
  /** Each trace's first part, in order of arrival. The other lists go by positions in this one. */
  private readonly firstParts: TracePart[] = [];
  private readonly laterParts = new Map<number, TracePart[]>();
  private readonly built = new Map<number, Trace>();
  /** By `traceKey`. It is made only when needed, since going through one input's traces needs none. */
  private positions?: Map<string, number>;

  constructor(
    parts: readonly TracePart[] = [],
    /** These log records are joined to each trace that is asked for. */
    private readonly logs?: LogSet,
  ) {
    this.add(parts);
  }

  get size(): number {
    return this.firstParts.length;
  }

  add(parts: readonly TracePart[]): void {
    // A single input has one part per trace.
    const areDistinct =
      this.size === 0 && !this.positions && parts.every(({ records }) => records === parts[0].records);
    for (const part of parts) {
      const known = areDistinct ? undefined : this.positionOf(part.traceId);
      if (known === undefined) {
        this.positions?.set(traceKey(part.traceId), this.size);
        this.firstParts.push(part);
        continue;
      }
      if (!this.laterParts.get(known)?.push(part)) this.laterParts.set(known, [part]);
      this.built.delete(known);
    }
  }

  has(traceId: string): boolean {
    return this.positionOf(traceId) !== undefined;
  }

  get(traceId: string): Trace | undefined {
    const position = this.positionOf(traceId);
    return position === undefined ? undefined : this.at(position);
  }

  /** In order of first arrival. */
  at(position: number): Trace {
    const trace = this.built.get(position) ?? buildTrace(this.partsAt(position));
    if (trace.table.count >= MIN_SPANS_KEPT) this.built.set(position, trace);
    return this.logs?.join(trace) ?? trace;
  }

  partsAt(position: number): TracePart[] {
    const [first, later] = [this.firstParts[position], this.laterParts.get(position)];
    return later ? [first, ...later] : [first];
  }

  /** Builds the traces one at a time. To save memory, keep only what you need of each. */
  *[Symbol.iterator](): Generator<Trace> {
    for (let position = 0; position < this.size; position++) yield this.at(position);
  }

  private positionOf(traceId: string): number | undefined {
    if (!this.positions) {
      this.positions = new Map();
      for (const [position, part] of this.firstParts.entries()) this.positions.set(traceKey(part.traceId), position);
    }
    return this.positions.get(traceKey(traceId));
  }
}
