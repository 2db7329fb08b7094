import type { Nanoseconds } from '../../trace/time';
import { CallCounter, type Dependency } from './calls';

/** Figures for the calls in the loaded traces, which may be fewer than the link has. */
export interface LinkFigures {
  calls: number;
  failed: number;
  median: Nanoseconds;
  p95: Nanoseconds;
}

export type PeerType = 'database' | 'remote';

/** `from` and `to` are positions in the list of services. They are equal for a service that calls itself. */
export interface ServiceLink {
  from: number;
  to: number;
  calls: number;
  figures?: LinkFigures;
}

export interface Service {
  name: string;
  /** Set if it has no spans of its own. */
  peer?: PeerType;
  /** Positions in the list of links, busiest first. */
  inbound: number[];
  outbound: number[];
  callsIn: number;
  callsOut: number;
}

export interface ServiceGraph {
  services: Service[];
  /** Busiest first. */
  links: ServiceLink[];
  indexOf: Map<string, number>;
}

/** The same graph whatever the order of the dependencies. `others` are services that may have no link. */
export function buildServiceGraph(dependencies: readonly Dependency[], others: readonly string[] = []): ServiceGraph {
  const counter = new CallCounter();
  for (const { parent, child, callCount } of dependencies) if (parent && child) counter.add(parent, child, callCount);
  const pairs = counter.dependencies().sort((a, b) => b.callCount - a.callCount);

  const names = [...new Set([...others, ...pairs.flatMap(({ parent, child }) => [parent, child])])].sort();
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const services = names.map((name): Service => ({ name, inbound: [], outbound: [], callsIn: 0, callsOut: 0 }));
  const links = pairs.map(({ parent, child, callCount: calls }, link) => {
    const [from, to] = [indexOf.get(parent)!, indexOf.get(child)!];
    services[from].outbound.push(link);
    services[from].callsOut += calls;
    services[to].inbound.push(link);
    services[to].callsIn += calls;
    return { from, to, calls };
  });
  return { services, links, indexOf };
}

export type Side = 'both' | 'callers' | 'callees';

export interface Focus {
  service: number;
  /** How many calls away from it to go. */
  depth: number;
  side: Side;
}

/**
 * A route from the focus. `calls` is the lowest count among its links, since no more calls can have gone the whole
 * route.
 */
interface Route {
  hops: number;
  calls: number;
}

const busiestFirst = (a: Route, b: Route): number => b.calls - a.calls || a.hops - b.hops;

/** The links on the routes to and from a service, busiest route first. Each comes after a link that leads to it. */
function linksAround({ services, links }: ServiceGraph, { service, depth, side }: Focus): number[] {
  const routesByLink = new Map<number, Route>();
  const walk = (direction: 'inbound' | 'outbound', end: 'from' | 'to'): void => {
    const routes = new Map<number, Route>([[service, { hops: 0, calls: Infinity }]]);
    // A map's iterator also visits what is added meanwhile, so this is breadth first.
    for (const [reached, { hops, calls }] of routes) {
      if (hops >= depth) break;
      for (const link of services[reached][direction]) {
        const route = { hops: hops + 1, calls: Math.min(calls, links[link].calls) };
        const [toLink, toService] = [routesByLink.get(link), routes.get(links[link][end])];
        if (!toLink || busiestFirst(route, toLink) < 0) routesByLink.set(link, route);
        if (!toService || (toService.hops === route.hops && toService.calls < route.calls))
          routes.set(links[link][end], route);
      }
    }
  };
  if (side !== 'callees') walk('inbound', 'from');
  if (side !== 'callers') walk('outbound', 'to');
  return [...routesByLink].sort(([a, toA], [b, toB]) => busiestFirst(toA, toB) || a - b).map(([link]) => link);
}

/** Positions in the whole graph's lists. */
export interface GraphPart {
  services: number[];
  links: number[];
  /** How many links there would be without the limit. */
  linksInReach: number;
}

/**
 * A graph with up to this many links is drawn whole. Of a larger one, only `LINKS_AT_A_GLANCE` are drawn at first,
 * since a few that fit the screen tell more than a tangle.
 */
const MAX_WHOLE = 150;
export const LINKS_AT_A_GLANCE = 40;

/** What to draw. The limit never cuts a service off from the focus. */
export function partOf(graph: ServiceGraph, focus: Focus | undefined, maxLinks?: number): GraphPart {
  const inReach = focus ? linksAround(graph, focus) : [...graph.links.keys()];
  const links = inReach.slice(0, maxLinks ?? (inReach.length > MAX_WHOLE ? LINKS_AT_A_GLANCE : Infinity));
  const isAlone = ({ inbound, outbound }: Service): boolean => inbound.length + outbound.length === 0;
  const unlinked = focus ? [focus.service] : [...graph.services.keys()].filter((at) => isAlone(graph.services[at]));
  const linked = links.flatMap((link) => [graph.links[link].from, graph.links[link].to]);
  return { services: [...new Set([...linked, ...unlinked])], links, linksInReach: inReach.length };
}
