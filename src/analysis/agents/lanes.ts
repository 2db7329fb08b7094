import { isCall, type NodeIndex, type Run } from './run';

/** One line of an agent's lane. An agent has several where its rounds overlap. */
export interface Lane {
  agent: number;
  /** From 0. */
  line: number;
  rounds: NodeIndex[];
  /** In time order. */
  calls: NodeIndex[];
}

/** Keeps a wide fan-out from filling the screen. Further rounds share the last line. */
const MAX_LINES = 12;

export function layOutLanes({ nodes, agents }: Run, members: NodeIndex[]): Lane[] {
  const byStart = members.filter((at) => nodes[at].agent >= 0).sort((a, b) => nodes[a].start - nodes[b].start);
  const lines = agents.map((): (Lane & { end: number })[] => []);
  const laneOf = new Map<NodeIndex, Lane>();
  const lineOf = (agent: number, line: number): Lane & { end: number } =>
    (lines[agent][line] ??= { agent, line, rounds: [], calls: [], end: 0 });

  for (const at of byStart) {
    const { agent, round, start, duration } = nodes[at];
    if (round === 0) continue;
    const free = lines[agent].findIndex(({ end }) => end <= start);
    const lane = lineOf(agent, free >= 0 ? free : Math.min(lines[agent].length, MAX_LINES - 1));
    lane.end = Math.max(lane.end, start + duration);
    lane.rounds.push(at);
    laneOf.set(at, lane);
  }
  for (const at of members) {
    const { agent, parent } = nodes[at];
    const above = laneOf.get(parent);
    if (!laneOf.has(at) && above?.agent === agent) laneOf.set(at, above);
  }
  for (const at of byStart) {
    if (isCall(nodes[at])) (laneOf.get(at) ?? lineOf(nodes[at].agent, 0)).calls.push(at);
  }
  return lines.flat();
}

/** Where a call is drawn among those that overlap it: the `tier`, from 0, of so many `tiers`. */
interface Stacked {
  tier: number;
  tiers: number;
}

/** More tiers would be too thin to see in one lane. Further calls share the tier that is free soonest. */
const MAX_TIERS = 4;

/** Keeps calls that run at once from hiding each other. They are given in time order. */
export function stackCalls({ nodes }: Run, calls: NodeIndex[]): Map<NodeIndex, Stacked> {
  const stacked = new Map<NodeIndex, Stacked>();
  let [group, ends]: [Stacked[], number[]] = [[], []];
  for (const at of calls) {
    const { start, duration } = nodes[at];
    if (ends.every((end) => end <= start)) [group, ends] = [[], []];
    const soonest = Math.min(...ends);
    const isNew = soonest > start && ends.length < MAX_TIERS;
    const tier = isNew ? ends.length : ends.indexOf(soonest);
    ends[tier] = Math.max(ends[tier] ?? 0, start + duration);
    const place = { tier, tiers: ends.length };
    if (isNew) for (const other of group) other.tiers = ends.length;
    group.push(place);
    stacked.set(at, place);
  }
  return stacked;
}
