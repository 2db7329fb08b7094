import { endOf, Flag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { criticalTime, type CriticalPath } from '../criticalPath/criticalPath';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { Match, scopeBounds, WHOLE_TRACE, type Scope } from '../layout/rows';
import { selfTime } from '../timing/selfTime';
import { NO_NODE, CallPathTree } from './callPathTree';

/** Each is summed over the spans of a node. Times are nanoseconds. */
const SUMS = [
  'spans',
  'errors',
  /** The spans that the filter matches, as opposed to ancestors of matches. */
  'matches',
  /** The spans that their parent did not wait for. */
  'async',
  'total',
  'self',
  /** The spans' own time on the critical path. */
  'critical',
  /** The time of the spans and their descendants on the critical path. */
  'criticalTotal',
  /** The part of `total` that lies within the parent span. */
  'inside',
  /** `inside`, with each moment divided among the siblings that ran in it. Siblings never have more than their parent. */
  'share',
] as const;

type Sum = (typeof SUMS)[number];
type Sums = Record<Sum, Float64Array>;

/**
 * Spans merged by call path: those of one service and operation under the same parent node are one node. It is plain
 * data, laid out like a span table: depth first, with the siblings that take the most time first.
 */
export interface CallTree extends Sums {
  count: number;
  parent: Int32Array;
  subtreeEnd: Int32Array;
  /** Indexes into `labels`. */
  label: Int32Array;
  labels: { service: string; name: string }[];
}

/** Each shown child's share of its parent's time. */
function shareOut(table: SpanTable, parent: SpanIndex, children: SpanIndex[], share: Float64Array): void {
  const [from, to] = [table.start[parent], endOf(table, parent)];
  const clip = (time: number): number => Math.max(from, Math.min(to, time));
  const startOf = (child: SpanIndex): number => clip(table.start[child]);
  const stopOf = (child: SpanIndex): number => clip(endOf(table, child));
  const starting = children.toSorted((a, b) => startOf(a) - startOf(b));
  const stopping = children.toSorted((a, b) => stopOf(a) - stopOf(b));
  // What one child would have been given, had it been running since the parent's start.
  let given = 0;
  for (let started = 0, stopped = 0, now = from; stopped < children.length;) {
    const starts = started < children.length && startOf(starting[started]) <= stopOf(stopping[stopped]);
    const time = starts ? startOf(starting[started]) : stopOf(stopping[stopped]);
    if (started > stopped) given += (time - now) / (started - stopped);
    now = time;
    if (starts) share[starting[started++]] -= given;
    else share[stopping[stopped++]] += given;
  }
}

/** Numbers the pairs of service and operation, and lists them in `labels`. */
function labeler(table: SpanTable, labels: CallTree['labels']): (span: SpanIndex) => number {
  const known = new Map<number, number>();
  return (span) => {
    const pair = table.name[span] * table.services.length + table.service[span];
    let label = known.get(pair);
    if (label === undefined) {
      const [service, name] = [table.services[table.service[span]], table.names[table.name[span]]];
      known.set(pair, (label = labels.push({ service, name }) - 1));
    }
    return label;
  };
}

const eachSum = (make: (sum: Sum) => Float64Array): Sums =>
  Object.fromEntries(SUMS.map((sum) => [sum, make(sum)])) as Sums;

async function sumByNode(
  table: SpanTable,
  path: CriticalPath,
  scope: Scope,
  nodeOf: Int32Array,
  count: number,
  pace: Pace,
): Promise<Sums> {
  const { parent, subtreeEnd, duration } = table;
  const { matches } = scope;
  const sums = eachSum(() => new Float64Array(count));
  const [from, to] = scopeBounds(table, scope);
  const share = new Float64Array(table.count);
  const criticalBefore = new Float64Array(table.count + 1);
  for (let span = from; span < to; span++) criticalBefore[span + 1] = criticalBefore[span] + criticalTime(path, span);

  await pacedLoop(to - from, pace, (offset) => {
    const span = from + offset;
    const node = nodeOf[span];
    if (node === NO_NODE) return;
    const above = span === scope.root ? NO_SPAN : parent[span];
    const inside =
      above === NO_SPAN
        ? duration[span]
        : Math.min(endOf(table, span), endOf(table, above)) - Math.max(table.start[span], table.start[above]);
    sums.spans[node]++;
    if (table.flags[span] & Flag.Error) sums.errors[node]++;
    if (!matches || matches[span] === Match.Match) sums.matches[node]++;
    if (isAsync(table, span)) sums.async[node]++;
    sums.total[node] += duration[span];
    sums.self[node] += selfTime(table, span);
    sums.critical[node] += criticalBefore[span + 1] - criticalBefore[span];
    sums.criticalTotal[node] += criticalBefore[subtreeEnd[span]] - criticalBefore[span];
    sums.inside[node] += Math.max(0, inside);
    sums.share[node] += above === NO_SPAN ? duration[span] : share[span];

    const children: SpanIndex[] = [];
    for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
      if (!matches || matches[child]) children.push(child);
    }
    if (children.length > 0) shareOut(table, span, children, share);
  });
  return sums;
}

export interface MergedSpans {
  tree: CallTree;
  /** For each span its node, or `NO_NODE` outside the scope. */
  nodeOf: Int32Array;
  /** For each node its longest span. */
  longest: Int32Array;
}

/** The call tree of one trace, with the mapping from spans to nodes and back. */
export async function mergeSpans(
  table: SpanTable,
  path: CriticalPath,
  scope: Scope = WHOLE_TRACE,
  pace: Pace = unpaced,
): Promise<MergedSpans> {
  const paths = new CallPathTree();
  const labels: CallTree['labels'] = [];
  const labelOf = labeler(table, labels);
  const pathOf = new Int32Array(table.count).fill(NO_NODE);
  const [from, to] = scopeBounds(table, scope);
  await pacedLoop(to - from, pace, (offset) => {
    const span = from + offset;
    if (scope.matches && !scope.matches[span]) return;
    const above = table.parent[span];
    pathOf[span] = paths.nodeFor(above === NO_SPAN ? NO_NODE : pathOf[above], labelOf(span));
  });
  const { count } = paths;
  const sums = await sumByNode(table, path, scope, pathOf, count, pace);

  const order = paths.depthFirst(sums.share);
  const { parent, placeOf } = paths.renumber(order);
  const size = paths.subtreeSums(new Uint8Array(count).fill(1));
  const tree: CallTree = {
    ...eachSum((sum) => sums[sum].map((_, node, unordered) => unordered[order[node]])),
    count,
    parent,
    subtreeEnd: order.map((met, node) => node + size[met]),
    label: order.map((met) => paths.label[met]),
    labels,
  };
  const nodeOf = pathOf.map((met) => (met === NO_NODE ? NO_NODE : placeOf[met]));
  const longest = new Int32Array(tree.count).fill(NO_SPAN);
  nodeOf.forEach((node, span) => {
    if (node === NO_NODE) return;
    if (longest[node] === NO_SPAN || table.duration[span] > table.duration[longest[node]]) longest[node] = span;
  });
  return { tree, nodeOf, longest };
}

/** The time of all the roots together. */
export function rootTime({ count, subtreeEnd, total }: CallTree): number {
  let sum = 0;
  for (let root = 0; root < count; root = subtreeEnd[root]) sum += total[root];
  return sum;
}
