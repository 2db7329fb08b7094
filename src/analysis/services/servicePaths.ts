import { Flag, hasFlag, nameOf, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import { pacedLoop, type Pace } from '../common/pacing';
import { OUTSIDE, stepsOf, type ServicePathFocus } from './servicePathSteps';

/** Which steps of one name share a node, from the most merged to the least. The names are those of Jaeger UI's URLs. */
export type Density = 'mc' | 'up-vs-down' | 'per-level' | 'ppe' | 'ext-vs-int';

/**
 * The most hops that can be asked for. It also bounds the work per span of the focus, whose callers are walked one by
 * one.
 */
export const MAX_HOPS = 20;

export interface ServicePathOptions {
  focus: ServicePathFocus;
  hopsUp: number;
  hopsDown: number;
  showsOperations: boolean;
  density: Density;
  /** Services at which paths are cut. */
  hidden: string[];
}

export interface NodeTally extends ServicePathFocus {
  /** Hops from the focus by the shortest route: negative among its callers. */
  distance: number;
  spans: number;
  errors: number;
  totalDuration: Nanoseconds;
  /** One for each trace that passes through: its span that is most worth a look. */
  visits: Visit[];
}

export interface Visit {
  table: SpanTable;
  span: SpanIndex;
}

export interface ServicePathEdge {
  from: number;
  to: number;
  calls: number;
}

export const FOCAL_NODE = 0;

const failed = ({ table, span }: Visit): number => Number(hasFlag(table, span, Flag.Error));

/** Failed ones first, then the slowest. */
export const byInterest = (a: Visit, b: Visit): number =>
  failed(b) - failed(a) || b.table.duration[b.span] - a.table.duration[a.span];

/** Merges the paths of many traces through one focus. */
export class ServicePathMerger {
  readonly nodes: NodeTally[] = [];
  readonly edges: ServicePathEdge[] = [];
  /** Whether some path goes on beyond the hops that were asked for. */
  readonly goesOn = { up: false, down: false };
  private readonly nodeByKey = new Map<string, number>();
  private readonly edgeByKey = new Map<string, ServicePathEdge>();
  private readonly hidden: Set<string>;

  constructor(private readonly options: ServicePathOptions) {
    this.hidden = new Set(options.hidden);
    this.addNode(options.focus, 0);
  }

  async add(table: SpanTable, pace: Pace): Promise<void> {
    const { focus, hopsUp, hopsDown } = this.options;
    if (!table.services.includes(focus.service)) return;
    const { spans, above, hops, callsOn } = stepsOf(table, focus);
    const nodeOf = new Int32Array(table.count).fill(OUTSIDE);
    // Many spans of the focus may have one caller, which must count once.
    const seen = new Set<string>();
    const isNew = (key: string): boolean => seen.size < seen.add(key).size;

    const walkUp = (start: SpanIndex): void => {
      for (let [span, node, hop] = [start, FOCAL_NODE, 1]; above[span] !== NO_SPAN; span = above[span], hop++) {
        const caller = { table, span: above[span] };
        if (this.isHidden(caller)) return;
        if (hop > Math.min(hopsUp, MAX_HOPS)) return void (this.goesOn.up = true);
        const callerNode = this.nodeFor(caller, node, -hop, above[caller.span] === NO_SPAN);
        if (isNew(`${callerNode} ${caller.span}`)) this.visit(callerNode, caller);
        if (isNew(`${callerNode} ${node} ${span}`)) this.call(callerNode, node);
        node = callerNode;
      }
    };
    const stepDown = (span: SpanIndex): void => {
      const [callee, callerNode] = [{ table, span }, nodeOf[above[span]]];
      if (callerNode === OUTSIDE || this.isHidden(callee)) return;
      if (hops[span] > Math.min(hopsDown, MAX_HOPS)) return void (this.goesOn.down = true);
      nodeOf[span] = this.nodeFor(callee, callerNode, hops[span], !callsOn[span]);
      this.visit(nodeOf[span], callee);
      this.call(callerNode, nodeOf[span]);
    };

    await pacedLoop(spans.length, pace, (index) => {
      const span = spans[index];
      if (hops[span] > 0) stepDown(span);
      if (hops[span] !== 0) return;
      nodeOf[span] = FOCAL_NODE;
      this.visit(FOCAL_NODE, { table, span });
      walkUp(span);
    });
  }

  private isHidden({ table, span }: Visit): boolean {
    return this.hidden.has(serviceOf(table, span));
  }

  private addNode({ service, operation }: ServicePathFocus, distance: number): number {
    return this.nodes.push({ service, operation, distance, spans: 0, errors: 0, totalDuration: 0, visits: [] }) - 1;
  }

  /** `inner` is the node one step nearer to the focus, and `isEnd` says that the path goes no further. */
  private nodeFor({ table, span }: Visit, inner: number, distance: number, isEnd: boolean): number {
    const { focus, density, showsOperations } = this.options;
    const [service, name] = [serviceOf(table, span), nameOf(table, span)];
    if (density === 'mc' && service === focus.service && (focus.operation || name) === name) return FOCAL_NODE;
    const operation = showsOperations ? name : '';
    const side = distance < 0 ? 'up' : 'down';
    const place = {
      mc: '',
      'up-vs-down': side,
      'per-level': distance,
      ppe: side + inner,
      'ext-vs-int': side + inner + isEnd,
    }[density];
    const key = `${place} ${service.length} ${service}${operation}`;
    const node = this.nodeByKey.get(key) ?? this.addNode({ service, operation }, distance);
    this.nodeByKey.set(key, node);
    if (Math.abs(distance) < Math.abs(this.nodes[node].distance)) this.nodes[node].distance = distance;
    return node;
  }

  private visit(node: number, visit: Visit): void {
    const tally = this.nodes[node];
    tally.spans++;
    tally.errors += failed(visit);
    tally.totalDuration += visit.table.duration[visit.span];
    const last = tally.visits.at(-1);
    if (last?.table !== visit.table) tally.visits.push(visit);
    else if (byInterest(visit, last) < 0) tally.visits[tally.visits.length - 1] = visit;
  }

  private call(from: number, to: number): void {
    const key = `${from} ${to}`;
    const edge = this.edgeByKey.get(key) ?? { from, to, calls: 0 };
    if (edge.calls++ > 0) return;
    this.edgeByKey.set(key, edge);
    this.edges.push(edge);
  }
}
