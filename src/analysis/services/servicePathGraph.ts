import { Flag, hasFlag, nameOf, serviceOf, spanIdOf, traceName, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import type { Pace } from '../common/pacing';
import {
  byInterest,
  ServicePathMerger,
  type NodeTally,
  type ServicePathEdge,
  type ServicePathOptions,
  type Visit,
} from './servicePaths';
import type { ServicePathFocus } from './servicePathSteps';

export const MAX_PATH_NODES = 300;
const MAX_EXAMPLES = 200;
const MAX_OPERATIONS = 2000;

/** A trace behind a node, and its span there. */
export interface Example {
  traceId: string;
  traceName: string;
  spanId: string;
  duration: Nanoseconds;
  failed: boolean;
}

export interface ServicePathNode extends Omit<NodeTally, 'visits'> {
  /** For a URL: the same for the same traces and options. */
  id: string;
  traces: number;
  /** Failed ones first, then the slowest. */
  examples: Example[];
}

export interface ServicePathGraph {
  /** The first is the focus. */
  nodes: ServicePathNode[];
  edges: ServicePathEdge[];
  /** The number of nodes that did not fit. */
  leftOut: number;
  goesOn: ServicePathMerger['goesOn'];
  /** What else could be the focus: the traces' services, and the operations of the focal one. */
  services: string[];
  operations: string[];
}

function commonestRoot(tables: readonly SpanTable[]): string {
  const counts = new Map<string, number>();
  for (const table of tables) {
    const service = serviceOf(table, table.mainRoot);
    counts.set(service, (counts.get(service) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? '';
}

function operationsOf(tables: readonly SpanTable[], service: string): string[] {
  const names = new Set<string>();
  for (const table of tables) {
    const wanted = table.services.indexOf(service);
    for (let span = 0; wanted >= 0 && span < table.count && names.size < MAX_OPERATIONS; span++) {
      if (table.service[span] === wanted) names.add(nameOf(table, span));
    }
  }
  return [...names].sort();
}

/** The nodes that most traces reach, and among equals the nearest. Each is joined to the focus by others of them. */
function nodesThatFit({ nodes, edges }: ServicePathMerger): number[] {
  const order = [...nodes.keys()].sort(
    (a, b) =>
      nodes[b].visits.length - nodes[a].visits.length || Math.abs(nodes[a].distance) - Math.abs(nodes[b].distance),
  );
  const neighbors = new Map(order.slice(0, MAX_PATH_NODES).map((node): [number, number[]] => [node, []]));
  for (const { from, to } of edges) {
    neighbors.get(from)?.push(to);
    neighbors.get(to)?.push(from);
  }
  const joined = new Set([order[0]]);
  for (const node of joined) for (const next of neighbors.get(node)!) if (neighbors.has(next)) joined.add(next);
  return order.filter((node) => joined.has(node));
}

function exampleOf({ table, span }: Visit): Example {
  return {
    traceId: table.traceId,
    traceName: traceName(table),
    spanId: spanIdOf(table, span),
    duration: table.duration[span],
    failed: hasFlag(table, span, Flag.Error),
  };
}

/** A focus without a service is the service in which most of the traces start. Progress counts traces. */
export async function servicePathGraphOf(
  unordered: readonly SpanTable[],
  options: ServicePathOptions,
  pace: Pace,
): Promise<ServicePathGraph> {
  const tables = unordered.toSorted((a, b) => (a.traceId < b.traceId ? -1 : 1));
  const focus: ServicePathFocus = options.focus.service
    ? options.focus
    : { service: commonestRoot(tables), operation: '' };
  const merger = new ServicePathMerger({ ...options, focus });
  for (const [done, table] of tables.entries()) await merger.add(table, () => pace(done, tables.length));

  const kept = nodesThatFit(merger);
  const places = new Map(kept.map((node, place) => [node, place]));
  const countByName = new Map<string, number>();
  const nodes = kept.map((node): ServicePathNode => {
    const { visits, ...tally } = merger.nodes[node];
    const name = `${tally.distance}.${tally.service}.${tally.operation}`.slice(0, 200);
    countByName.set(name, (countByName.get(name) ?? 0) + 1);
    const examples = visits.sort(byInterest).slice(0, MAX_EXAMPLES).map(exampleOf);
    return { ...tally, id: `${name}.${countByName.get(name)}`, traces: visits.length, examples };
  });
  return {
    nodes,
    edges: merger.edges
      .filter(({ from, to }) => places.has(from) && places.has(to))
      .map(({ from, to, calls }) => ({ from: places.get(from)!, to: places.get(to)!, calls })),
    leftOut: merger.nodes.length - nodes.length,
    goesOn: merger.goesOn,
    services: [...new Set(tables.flatMap(({ services }) => services))].sort(),
    operations: operationsOf(tables, focus.service),
  };
}
