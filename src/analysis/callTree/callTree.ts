import { endOf, Flag, isAsync, NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { criticalTime, type CriticalPath } from '../criticalPath/criticalPath';
import { sortedBy, upTo } from '../order';
import { pacedLoop, unpaced, type Pace } from '../pacing';
import { Match, scopeBounds, WHOLE_TRACE, type Scope } from '../rows';
import { selfTime } from '../selfTime';

export const NO_NODE = -1;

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
  /** The same with all their descendants. */
  'criticalTotal',
  /** The part of `total` that lies within the parent span. */
  'inside',
  /** `inside`, with each moment divided among the siblings that ran in it. Siblings never have more than their parent. */
  'share',
] as const;

type Sum = (typeof SUMS)[number];

/**
 * Spans merged by call path: those of one service and operation under the same parent node are one node. It is plain
 * data, laid out like a span table: depth first, with the siblings that take the most time first.
 */
export interface CallTree extends Record<Sum, Float64Array> {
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

/** Above any number of labels, so that a parent and a label make one number. */
const LABEL_RANGE = 2 ** 26;

class CallTreeBuilder {
  private readonly labels: CallTree['labels'] = [];
  private readonly idByPath = new Map<number, number>();
  // By ID, which is the order of first sight.
  private readonly parent: number[] = [];
  private readonly label: number[] = [];
  private readonly sums = Object.fromEntries(SUMS.map((sum) => [sum, [] as number[]])) as Record<Sum, number[]>;

  /** Returns the ID of each span's node, or `NO_NODE`. `finish` says which node an ID became. */
  async add(table: SpanTable, path: CriticalPath, scope: Scope, pace: Pace): Promise<Int32Array> {
    const { parent, subtreeEnd, duration } = table;
    const { matches } = scope;
    const { sums } = this;
    const [from, to] = scopeBounds(table, scope);
    const idOf = new Int32Array(table.count).fill(NO_NODE);
    const share = new Float64Array(table.count);
    const criticalBefore = new Float64Array(table.count + 1);
    for (let span = from; span < to; span++) criticalBefore[span + 1] = criticalBefore[span] + criticalTime(path, span);
    const labelOf = this.labeller(table);

    await pacedLoop(to - from, pace, (offset) => {
      const span = from + offset;
      if (matches && !matches[span]) return;
      const above = span === scope.root ? NO_SPAN : parent[span];
      const id = (idOf[span] = this.idFor(above === NO_SPAN ? NO_NODE : idOf[above], labelOf(span)));
      const inside =
        above === NO_SPAN
          ? duration[span]
          : Math.min(endOf(table, span), endOf(table, above)) - Math.max(table.start[span], table.start[above]);
      sums.spans[id]++;
      if (table.flags[span] & Flag.Error) sums.errors[id]++;
      if (!matches || matches[span] === Match.Match) sums.matches[id]++;
      if (isAsync(table, span)) sums.async[id]++;
      sums.total[id] += duration[span];
      sums.self[id] += selfTime(table, span);
      sums.critical[id] += criticalBefore[span + 1] - criticalBefore[span];
      sums.criticalTotal[id] += criticalBefore[subtreeEnd[span]] - criticalBefore[span];
      sums.inside[id] += Math.max(0, inside);
      sums.share[id] += above === NO_SPAN ? duration[span] : share[span];

      const children: SpanIndex[] = [];
      for (let child = span + 1; child < subtreeEnd[span]; child = subtreeEnd[child]) {
        if (!matches || matches[child]) children.push(child);
      }
      if (children.length > 0) shareOut(table, span, children, share);
    });
    return idOf;
  }

  async finish(pace: Pace): Promise<{ tree: CallTree; nodeOfId: Int32Array }> {
    const { parent, sums } = this;
    const count = parent.length;
    const size = new Int32Array(count).fill(1);
    for (let id = count - 1; id >= 0; id--) if (parent[id] !== NO_NODE) size[parent[id]] += size[id];

    // First each node's distance from its parent, then, top down, its place.
    const nodeOfId = new Int32Array(count);
    const taken = new Int32Array(count + 1);
    for (const id of await sortedBy(upTo(count), (id) => sums.share[id], true, pace)) {
      nodeOfId[id] = taken[parent[id] + 1];
      taken[parent[id] + 1] += size[id];
    }
    for (let id = 0; id < count; id++) if (parent[id] !== NO_NODE) nodeOfId[id] += nodeOfId[parent[id]] + 1;

    const idOfNode = new Int32Array(count);
    nodeOfId.forEach((node, id) => (idOfNode[node] = id));
    const inNodeOrder = (values: number[]): Float64Array =>
      new Float64Array(count).map((_, node) => values[idOfNode[node]]);
    const tree: CallTree = {
      ...(Object.fromEntries(SUMS.map((sum) => [sum, inNodeOrder(sums[sum])])) as Record<Sum, Float64Array>),
      count,
      parent: idOfNode.map((id) => (parent[id] === NO_NODE ? NO_NODE : nodeOfId[parent[id]])),
      subtreeEnd: idOfNode.map((id, node) => node + size[id]),
      label: idOfNode.map((id) => this.label[id]),
      labels: this.labels,
    };
    return { tree, nodeOfId };
  }

  private labeller(table: SpanTable): (span: SpanIndex) => number {
    const known = new Map<number, number>();
    return (span) => {
      const pair = table.name[span] * table.services.length + table.service[span];
      let label = known.get(pair);
      if (label === undefined) {
        const [service, name] = [table.services[table.service[span]], table.names[table.name[span]]];
        known.set(pair, (label = this.labels.push({ service, name }) - 1));
      }
      return label;
    };
  }

  private idFor(parent: number, label: number): number {
    const path = (parent + 1) * LABEL_RANGE + label;
    let id = this.idByPath.get(path);
    if (id === undefined) {
      id = this.parent.push(parent) - 1;
      this.label.push(label);
      for (const sum of SUMS) this.sums[sum].push(0);
      this.idByPath.set(path, id);
    }
    return id;
  }
}

export interface MergedSpans {
  tree: CallTree;
  /** For each span its node, or `NO_NODE` outside the scope. */
  nodeOf: Int32Array;
  /** For each node its longest span. */
  longest: Int32Array;
}

/** The call tree of one trace, with the way from spans to nodes and back. */
export async function mergeSpans(
  table: SpanTable,
  path: CriticalPath,
  scope: Scope = WHOLE_TRACE,
  pace: Pace = unpaced,
): Promise<MergedSpans> {
  const builder = new CallTreeBuilder();
  const idOf = await builder.add(table, path, scope, pace);
  const { tree, nodeOfId } = await builder.finish(pace);
  const nodeOf = idOf.map((id) => (id === NO_NODE ? NO_NODE : nodeOfId[id]));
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
