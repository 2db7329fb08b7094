import { int32s } from './columns';
import { NO_ROW, type IdIndex } from './idIndex';
import type { Row, SpanRows } from './spanRows';
import { Flag, Kind, type Links } from './table';

/** The tree over rows, before it is put in depth-first order. `links` holds rows too. */
export interface Parentage {
  parent: Int32Array;
  flags: Int32Array;
  links: Links;
}

/** The two halves of a Zipkin call that share an ID. */
interface SharedCall {
  client: Row;
  serverByService: Map<string, Row>;
}

/** Hangs server halves under their clients and flags other repeats. The result is keyed by an ID's first row. */
function pairSharedIds(rows: SpanRows, ids: IdIndex, { parent, flags }: Parentage): Map<Row, SharedCall> {
  const calls = new Map<Row, SharedCall>();
  for (const group of ids.repeats()) {
    const client = group.find((row) => rows.kind[row] === Kind.Client && !(flags[row] & Flag.SharedId));
    // Not every tracer marks the server half. One that does not is paired all the same, and keeps its warning.
    for (const row of client === undefined ? [] : group) {
      if (rows.kind[row] === Kind.Server && !(flags[row] & Flag.SharedId))
        flags[row] |= Flag.SharedId | Flag.RepeatedId;
    }
    const owners = group.filter((row) => !(flags[row] & Flag.SharedId));
    const servers = owners.length > 0 ? group.filter((row) => flags[row] & Flag.SharedId) : [];
    for (const repeats of [owners.length > 0 ? owners : group, servers]) {
      if (repeats.length > 1) for (const row of repeats) flags[row] |= Flag.RepeatedId;
    }
    if (servers.length === 0) continue;
    const serverByService = new Map<string, Row>();
    for (const server of servers.reverse()) {
      parent[server] = client ?? owners[0];
      serverByService.set(rows.originOf(server).resource.serviceName, server);
    }
    calls.set(group[0], { client: client ?? owners[0], serverByService });
  }
  return calls;
}

function addLink({ links, flags }: Parentage, from: Row, to: Row, followsFrom: boolean): void {
  links.from.push(from);
  links.to.push(to);
  links.followsFrom.push(followsFrom);
  flags[from] |= Flag.LinksOut;
  flags[to] |= Flag.LinksIn;
}

function chooseParents(rows: SpanRows, ids: IdIndex, tree: Parentage): void {
  const { parent, flags } = tree;
  const { firstReference, referenceHigh, referenceLow, referenceFollows } = rows;
  const calls = pairSharedIds(rows, ids, tree);
  const isOwnId = (row: Row, at: number): boolean =>
    referenceLow[at] === rows.idLow[row] && referenceHigh[at] === rows.idHigh[row];
  const resolve = (row: Row, at: number): Row => {
    const first = ids.find(referenceHigh, referenceLow, at);
    const call = calls.size > 0 ? calls.get(first) : undefined;
    return call ? (call.serverByService.get(rows.originOf(row).resource.serviceName) ?? call.client) : first;
  };

  for (let row = 0; row < rows.count; row++) {
    if (parent[row] !== NO_ROW) continue;
    const from = firstReference[row];
    const to = firstReference[row + 1];
    let chosen = -1;
    let lostChildOf = false;
    let lostAny = false;
    for (let at = from; at < to; at++) {
      if (isOwnId(row, at)) {
        flags[row] |= Flag.SelfReference;
        continue;
      }
      const target = resolve(row, at);
      if (target === NO_ROW) {
        lostAny = true;
        lostChildOf ||= referenceFollows[at] === 0;
      } else if (chosen < 0 || referenceFollows[at] < referenceFollows[chosen]) {
        chosen = at;
        parent[row] = target;
      }
    }
    const followsFrom = chosen >= 0 && referenceFollows[chosen] === 1;
    if (followsFrom) flags[row] |= Flag.FollowsFrom;
    if ((chosen < 0 && lostAny) || (followsFrom && lostChildOf)) flags[row] |= Flag.MissingParent;
    if (to - from < 2) continue;
    for (let at = from; at < to; at++) {
      if (at === chosen || isOwnId(row, at)) continue;
      const target = resolve(row, at);
      if (target === NO_ROW) flags[row] |= Flag.LinksOut;
      else if (target !== parent[row]) addLink(tree, row, target, referenceFollows[at] === 1);
    }
  }
}

/** Cuts each cycle at a follows-from edge, or else above its earliest span. The cut edge stays as a link. */
export function cutCycles(tree: Parentage, start: Float64Array): void {
  const { parent, flags } = tree;
  const cutsBefore = (a: Row, b: Row): boolean =>
    ((flags[b] & Flag.FollowsFrom) - (flags[a] & Flag.FollowsFrom) || start[a] - start[b] || a - b) < 0;
  const firstWalk = int32s(parent.length).fill(NO_ROW);
  for (let from = 0; from < parent.length; from++) {
    let row = from;
    for (; row !== NO_ROW && firstWalk[row] === NO_ROW; row = parent[row]) firstWalk[row] = from;
    if (row === NO_ROW || firstWalk[row] !== from) continue;
    let cut = row;
    for (let other = parent[row]; other !== row; other = parent[other]) if (cutsBefore(other, cut)) cut = other;
    addLink(tree, cut, parent[cut], (flags[cut] & Flag.FollowsFrom) !== 0);
    parent[cut] = NO_ROW;
    flags[cut] = (flags[cut] & ~Flag.FollowsFrom) | Flag.CycleCut;
  }
}

/** A span's parent is its first child-of reference that resolves, or else its first such follows-from. There may be cycles. */
export function resolveParents(rows: SpanRows, ids: IdIndex): Parentage {
  const tree: Parentage = {
    parent: int32s(rows.count).fill(NO_ROW),
    flags: rows.flags.slice(0, rows.count),
    links: { from: [], to: [], followsFrom: [] },
  };
  chooseParents(rows, ids, tree);
  return tree;
}
