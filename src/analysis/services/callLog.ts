/** The service graph as traces show it: with how long the calls took, how many failed, and the peers that send no spans. */
import type { Trace } from '../../trace/buildTrace';
import { Numbering } from '../../trace/numbering';
import { Flag, hasChildren, hasFlag, Kind, NO_SPAN, serviceOf, type SpanIndex } from '../../trace/table';
import { callsOf } from '../calls/calls';
import { calleeSpanOf } from '../calls/readCall';
import { pacedLoop, unpaced, type Pace } from '../common/pacing';
import { isOutgoing } from '../criticalPath/steps';
import { percentile } from '../statistics/statistics';
import { isCall, type Dependency } from './calls';
import { buildServiceGraph, type LinkFigures, type PeerType, type ServiceGraph } from './serviceGraph';

/** All that is kept of a trace. Its numbers stand for things in the `CallLog` that read it. */
export interface TraceCalls {
  services: number[];
  /** Four numbers a call: caller, callee, duration, and 1 if it failed. */
  calls: Float64Array;
}

interface Tally {
  from: number;
  to: number;
  durations: number[];
  failed: number;
}

function figuresOf({ durations, failed }: Tally): LinkFigures {
  const sorted = Float64Array.from(durations).sort();
  return { calls: sorted.length, failed, median: percentile(sorted, 50), p95: percentile(sorted, 95) };
}

export class CallLog {
  private readonly names = new Numbering<string>();
  private readonly databases = new Set<number>();

  async read(trace: Trace, pace: Pace = unpaced): Promise<TraceCalls> {
    const { table } = trace;
    const calls: number[] = [];
    const nameNumber = (span: SpanIndex): number => this.names.numberOf(serviceOf(table, span));
    const isNamed = (span: SpanIndex): boolean => !hasFlag(table, span, Flag.NoService);
    const hasFailed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error);

    const noteAnswered = (caller: SpanIndex, span: SpanIndex): void => {
      // The caller's own span also has the time in transit, and knows of a timeout.
      const seen = calleeSpanOf(table, caller) === span ? caller : span;
      calls.push(nameNumber(caller), nameNumber(span), table.duration[seen], +(hasFailed(seen) || hasFailed(span)));
    };
    const notePeer = (span: SpanIndex): boolean => {
      if (!isOutgoing(table, span) && (table.kind[span] > Kind.Internal || hasChildren(table, span))) return false;
      const { type, service, callee } = callsOf(trace).of(span);
      if (type === 'local' || callee === '' || callee === service) return false;
      if (type === 'database') this.databases.add(this.names.numberOf(callee));
      calls.push(nameNumber(span), this.names.numberOf(callee), table.duration[span], +hasFailed(span));
      return true;
    };

    // Bottom up, since of nested client spans, such as an ORM's around a driver's, only the innermost is the call.
    const holdsCall = new Uint8Array(table.count);
    await pacedLoop(table.count, pace, (step) => {
      const span = table.count - 1 - step;
      const [parent, isAnswer] = [table.parent[span], isCall(table, span)];
      const asksPeer = !holdsCall[span] && isNamed(span) && notePeer(span);
      if (isAnswer && isNamed(span) && isNamed(parent)) noteAnswered(parent, span);
      if (parent !== NO_SPAN && (isAnswer || asksPeer || holdsCall[span])) holdsCall[parent] = 1;
    });
    return { services: table.services.map((name) => this.names.numberOf(name)), calls: Float64Array.from(calls) };
  }

  /** Where the traces are only a sample, `counted` has the store's own counts, which take the place of the sample's. */
  graphOf(traces: readonly TraceCalls[], counted: readonly Dependency[] = []): ServiceGraph {
    const names = this.names.items;
    const [tallies, traced] = [new Map<number, Tally>(), new Set<string>()];
    for (const { services, calls } of traces) {
      for (const service of services) traced.add(names[service]);
      for (let at = 0; at < calls.length; at += 4) {
        const [from, to] = [calls[at], calls[at + 1]];
        const key = from * names.length + to;
        if (!tallies.has(key)) tallies.set(key, { from, to, durations: [], failed: 0 });
        tallies.get(key)!.durations.push(calls[at + 2]);
        tallies.get(key)!.failed += calls[at + 3];
      }
    }
    for (const { parent, child } of counted) traced.add(parent).add(child);

    const keyOf = (parent: string, child: string): string => JSON.stringify([parent, child]);
    const countedKeys = new Set(counted.map(({ parent, child }) => keyOf(parent, child)));
    const measured = new Map([...tallies.values()].map((one) => [keyOf(names[one.from], names[one.to]), one]));
    const uncounted = [...measured].flatMap(([key, { from, to, durations }]) =>
      countedKeys.has(key) ? [] : { parent: names[from], child: names[to], callCount: durations.length },
    );
    const graph = buildServiceGraph([...counted, ...uncounted], [...traced]);
    for (const link of graph.links) {
      const tally = measured.get(keyOf(graph.services[link.from].name, graph.services[link.to].name));
      if (tally) link.figures = figuresOf(tally);
    }
    for (const service of graph.services) if (!traced.has(service.name)) service.peer = this.peerType(service.name);
    return graph;
  }

  private peerType(name: string): PeerType {
    return this.databases.has(this.names.numberOf(name)) ? 'database' : 'remote';
  }
}
