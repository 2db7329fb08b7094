import type { Trace } from '../../trace/buildTrace';
import { traceKey } from '../../trace/ids';
import { spanParam } from '../../trace/spanParam';
import { type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { mergeSpans, type MergedSpans } from '../callTree/callTree';
import { NO_NODE, PathTree } from '../callTree/pathTree';
import { criticalTime, findCriticalPath, type CriticalPath } from '../criticalPath/criticalPath';
import { sortedBy, upTo } from '../common/order';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { pruneCallTree } from '../callTree/pruneCallTree';
import { WHOLE_TRACE } from '../layout/rows';
import { AttributeIndex } from './attributes';
import { Dictionary, pairKey } from './dictionary';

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
  paths: Int32Array;
  pathTimes: Float64Array;
  /** Attribute values, and for each a span that has it. */
  values: Int32Array;
  valueSpans: string[];
  numbers: { field: number; value: number; span: string }[];
}

/** A way into a trace. `span` is as the trace page's URL names it. */
export interface Example {
  traceId: string;
  duration: Nanoseconds;
  span?: string;
}

export const MOST_EXAMPLES = 5;
const MOST_OPERATIONS = 1000;
const MOST_PATHS = 1000;
const MOST_DURATIONS = 100;

export const exampleOf = ({ traceId, duration }: Digest, span?: string): Example => ({ traceId, duration, span });

function spanNamer(table: SpanTable): (span: SpanIndex) => string {
  const names = new Map<SpanIndex, string>();
  return (span) => names.get(span) ?? names.set(span, spanParam(table, span)).get(span)!;
}

function thinned(durations: number[]): number[] {
  const sorted = Float64Array.from(durations).sort();
  const length = Math.min(sorted.length, MOST_DURATIONS);
  return Array.from({ length }, (_, at) => sorted[Math.floor(((at + 0.5) * sorted.length) / length)]);
}

/** The digests of a set of traces, and the names that they share. */
export class Cohort {
  readonly operations = new Dictionary<Operation>();
  /** Its labels are IDs in `operations`. */
  readonly paths = new PathTree();
  readonly attributes = new AttributeIndex();
  private readonly byKey = new Map<string, Digest>();

  /** Slowest first, whatever the order in which they came. */
  get digests(): Digest[] {
    return [...this.byKey.values()].sort((a, b) => b.duration - a.duration || (a.traceId < b.traceId ? -1 : 1));
  }

  has(traceId: string): boolean {
    return this.byKey.has(traceKey(traceId));
  }

  /** Keeps no reference to the trace. If `pace` throws, the trace is not added at all. */
  async add(trace: Trace, pace: Pace = unpaced): Promise<void> {
    const { table } = trace;
    const path = findCriticalPath(table);
    const merged = await mergeSpans(table, path, WHOLE_TRACE, pace);
    const { tree, nodeOf } = merged;
    const nameSpan = spanNamer(table);
    const operations = await this.operationsOf(table, path, merged, nameSpan, pace);
    const paths = await this.pathsOf(merged, pace);
    const { values, numbers, isSampled } = await this.attributes.read(trace, (span) => tree.label[nodeOf[span]], pace);
    this.byKey.set(traceKey(table.traceId), {
      traceId: table.traceId,
      root: this.idOf(tree.labels[tree.label[nodeOf[table.mainRoot]]]),
      duration: table.traceDuration,
      failed: tree.errors.some(Boolean),
      isSampled: isSampled || operations.length < tree.labels.length,
      operations,
      ...paths,
      values: Int32Array.from(values.keys()),
      valueSpans: Array.from(values.values(), nameSpan),
      numbers: Array.from(numbers, ([field, { value, span }]) => ({ field, value, span: nameSpan(span) })),
    });
  }

  private idOf(operation: Operation): number {
    return this.operations.intern(pairKey(operation.service, operation.name), operation);
  }

  private async operationsOf(
    table: SpanTable,
    path: CriticalPath,
    { tree, nodeOf }: MergedSpans,
    nameSpan: (span: SpanIndex) => string,
    pace: Pace,
  ): Promise<OperationUse[]> {
    const [critical, self] = [new Float64Array(tree.labels.length), new Float64Array(tree.labels.length)];
    tree.label.forEach((label, node) => {
      critical[label] += tree.critical[node];
      self[label] += tree.self[node];
    });
    const ranked = await sortedBy(upTo(critical.length), (label) => critical[label], true, pace);
    const kept = new Map(
      Array.from(ranked.subarray(0, MOST_OPERATIONS), (label) => [label, { best: -1, durations: [] as number[] }]),
    );
    const outdoes = (span: SpanIndex, best: SpanIndex): boolean =>
      (criticalTime(path, span) - bestTime(best) || table.duration[span] - table.duration[best]) > 0;
    // A wide parent has a section between every two children, so its time is summed only once.
    const times = new Map<SpanIndex, Nanoseconds>();
    const bestTime = (span: SpanIndex): Nanoseconds =>
      times.get(span) ?? times.set(span, criticalTime(path, span)).get(span)!;
    await pacedLoop(table.count, pace, (span) => {
      const use = kept.get(tree.label[nodeOf[span]]);
      if (!use) return;
      use.durations.push(table.duration[span]);
      if (use.best < 0 || outdoes(span, use.best)) use.best = span;
    });
    return Array.from(kept, ([label, { best, durations }]) => ({
      operation: this.idOf(tree.labels[label]),
      count: durations.length,
      critical: critical[label],
      self: self[label],
      span: nameSpan(best),
      durations: thinned(durations),
    }));
  }

  /** The time of a path that is not kept goes to its nearest ancestor that is. */
  private async pathsOf({ tree }: MergedSpans, pace: Pace): Promise<Pick<Digest, 'paths' | 'pathTimes'>> {
    const { nodes, placeOf } = await pruneCallTree({ ...tree, total: tree.criticalTotal }, MOST_PATHS, pace);
    const times = new Float64Array(nodes.length);
    placeOf.forEach((place, node) => place !== NO_NODE && (times[place] += tree.critical[node]));
    const onPath = nodes.filter((node) => tree.criticalTotal[node] > 0);
    const idOfNode = new Map<number, number>();
    for (const node of onPath) {
      const parent = idOfNode.get(tree.parent[node]) ?? NO_NODE;
      const operation = this.idOf(tree.labels[tree.label[node]]);
      idOfNode.set(node, this.paths.nodeFor(parent, operation));
    }
    return {
      paths: Int32Array.from(idOfNode.values()),
      pathTimes: Float64Array.from(onPath, (node) => times[placeOf[node]]),
    };
  }
}
