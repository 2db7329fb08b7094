import type { Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import { Numbering } from '../../trace/numbering';
import { spanParam } from '../../trace/spanParam';
import { Flag, nameOf, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { NO_NODE, CallPathTree } from '../callTree/callPathTree';
import { unpaced, type Pace } from '../common/pacing';
import { AttributeIndex } from './attributes';
import { Dictionary } from './dictionary';
import { criticalPaths, mostCritical, tallySpans } from './tallies';

export interface Operation {
  service: string;
  name: string;
}

/** What one trace has of one operation. */
export interface OperationUse {
  operation: number;
  count: number;
  critical: Nanoseconds;
  self: Nanoseconds;
  /** Names the span with the most critical time, or else the longest. */
  span: string;
  /** Ascending: those of all its spans, or of evenly spaced ranks where there are many. */
  durations: number[];
}

/** All that is kept of a trace. Its size is bounded, whatever the trace's. Numbers are IDs in its `Cohort`. */
export interface Digest {
  traceId: string;
  root: number;
  duration: Nanoseconds;
  failed: boolean;
  /** The trace was too large for every operation and attribute to be noted. */
  isSampled: boolean;
  operations: OperationUse[];
  /** The critical path: the paths on it, and the own time of each. */
  paths: number[];
  pathTimes: Nanoseconds[];
  /** Attribute values, and for each a span that has it. */
  values: number[];
  valueSpans: string[];
  numbers: { field: number; value: number; span: string }[];
}

/** A link to a span of a trace. `span` is as the trace page's URL names it. */
export interface Example {
  traceId: string;
  duration: Nanoseconds;
  span?: string;
}

export const MAX_EXAMPLES = 5;
/** Per operation and trace. More are thinned to evenly spaced ranks, which keeps a digest small. */
const MAX_DURATIONS = 100;

export const exampleOf = ({ traceId, duration }: Digest, span?: string): Example => ({ traceId, duration, span });

function spanNamer(table: SpanTable): (span: SpanIndex) => string {
  const names = new Map<SpanIndex, string>();
  return (span) => names.get(span) ?? names.set(span, spanParam(table, span)).get(span)!;
}

function thinned(durations: number[]): number[] {
  if (durations.length === 1) return durations;
  const sorted = Float64Array.from(durations).sort();
  const length = Math.min(sorted.length, MAX_DURATIONS);
  return Array.from({ length }, (_, at) => sorted[Math.floor(((at + 0.5) * sorted.length) / length)]);
}

/** The digests of a set of traces, and the names that they share. */
export class Cohort {
  readonly operations = new Dictionary<Operation>();
  /** Its labels are IDs in `operations`. */
  readonly paths = new CallPathTree();
  readonly attributes = new AttributeIndex();
  private readonly services = new Numbering<string>();
  private readonly byKey = new Map<string, Digest>();
  private sorted?: readonly Digest[];

  /** Slowest first, whatever the order in which they came. */
  get digests(): readonly Digest[] {
    this.sorted ??= [...this.byKey.values()].sort(
      (a, b) => b.duration - a.duration || (a.traceId < b.traceId ? -1 : 1),
    );
    return this.sorted;
  }

  has(traceId: string): boolean {
    return this.byKey.has(traceKey(traceId));
  }

  /** Keeps no reference to the trace. If `pace` throws, the trace is not added at all. */
  async add(trace: Trace, pace: Pace = unpaced): Promise<void> {
    const { table } = trace;
    const { tallies, ...columns } = await tallySpans(table, pace);
    const { parent, label, times } = await criticalPaths(table, columns, pace);
    const { values, numbers, isSampled } = await this.attributes.read(trace, (span) => columns.tallyOf[span], pace);
    const kept = await mostCritical(tallies, pace);
    const nameSpan = spanNamer(table);
    const paths: number[] = [];
    for (let node = 0; node < label.length; node++) {
      const above = parent[node] === NO_NODE ? NO_NODE : paths[parent[node]];
      paths.push(this.paths.nodeFor(above, this.operationOf(table, tallies[label[node]].best)));
    }
    this.sorted = undefined;
    this.byKey.set(traceKey(table.traceId), {
      traceId: table.traceId,
      root: this.operationOf(table, table.mainRoot),
      duration: table.traceDuration,
      failed: (table.allFlags & Flag.Error) !== 0,
      isSampled: isSampled || kept.length < tallies.length,
      operations: kept.map(({ best, critical, self, durations }) => ({
        operation: this.operationOf(table, best),
        count: durations.length,
        critical,
        self,
        span: nameSpan(best),
        durations: thinned(durations),
      })),
      // Copies, since a list that has grown holds spare room.
      paths: paths.slice(),
      pathTimes: times.slice(),
      values: [...values.keys()],
      valueSpans: [...values.values()].map(nameSpan),
      numbers: [...numbers].map(([field, { value, span }]) => ({ field, value, span: nameSpan(span) })),
    });
  }

  private operationOf(table: SpanTable, span: SpanIndex): number {
    const [service, name] = [serviceOf(table, span), nameOf(table, span)];
    const scope = this.services.numberOf(service);
    return this.operations.find(name, scope) ?? this.operations.intern(name, { service, name }, scope);
  }
}
