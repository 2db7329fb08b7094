import { int32s } from './columns';
import { NO_RECORD, type IdIndex } from './idIndex';
import type { RecordIndex, SpanRecords } from './spanRecords';
import { Flag, Kind, type Links } from './table';

/** The tree over records, before it is put in depth-first order. `links` holds records too. */
export interface ParentTree {
  parent: Int32Array;
  flags: Int32Array;
  links: Links;
}

/** The two halves of a Zipkin call that share an ID. */
interface SharedCall {
  client: RecordIndex;
  serverByService: Map<string, RecordIndex>;
}

/** Hangs server halves under their clients and flags other repeats. The result is keyed by an ID's first record. */
function pairSharedIds(
  records: SpanRecords,
  ids: IdIndex,
  { parent, flags }: ParentTree,
): Map<RecordIndex, SharedCall> {
  const calls = new Map<RecordIndex, SharedCall>();
  for (const group of ids.repeats()) {
    const client = group.find((record) => records.kind[record] === Kind.Client && !(flags[record] & Flag.SharedId));
    // Not every tracer marks the server half. One that does not is paired all the same, and keeps its warning.
    for (const record of client === undefined ? [] : group) {
      if (records.kind[record] === Kind.Server && !(flags[record] & Flag.SharedId))
        flags[record] |= Flag.SharedId | Flag.RepeatedId;
    }
    const owners = group.filter((record) => !(flags[record] & Flag.SharedId));
    const servers = owners.length > 0 ? group.filter((record) => flags[record] & Flag.SharedId) : [];
    for (const repeats of [owners.length > 0 ? owners : group, servers]) {
      if (repeats.length > 1) for (const record of repeats) flags[record] |= Flag.RepeatedId;
    }
    if (servers.length === 0) continue;
    const serverByService = new Map<string, RecordIndex>();
    for (const server of servers.reverse()) {
      parent[server] = client ?? owners[0];
      serverByService.set(records.originOf(server).resource.serviceName, server);
    }
    calls.set(group[0], { client: client ?? owners[0], serverByService });
  }
  return calls;
}

function addLink({ links, flags }: ParentTree, from: RecordIndex, to: RecordIndex, followsFrom: boolean): void {
  links.from.push(from);
  links.to.push(to);
  links.followsFrom.push(followsFrom);
  flags[from] |= Flag.LinksOut;
  flags[to] |= Flag.LinksIn;
}

function chooseParents(records: SpanRecords, ids: IdIndex, tree: ParentTree): void {
  const { parent, flags } = tree;
  const { firstReference, referenceHigh, referenceLow, referenceFollows } = records;
  const calls = pairSharedIds(records, ids, tree);
  const isOwnId = (record: RecordIndex, at: number): boolean =>
    referenceLow[at] === records.idLow[record] && referenceHigh[at] === records.idHigh[record];
  const resolve = (record: RecordIndex, at: number): RecordIndex => {
    const first = ids.find(referenceHigh, referenceLow, at);
    const call = calls.size > 0 ? calls.get(first) : undefined;
    return call ? (call.serverByService.get(records.originOf(record).resource.serviceName) ?? call.client) : first;
  };

  for (let record = 0; record < records.count; record++) {
    if (parent[record] !== NO_RECORD) continue;
    const from = firstReference[record];
    const to = firstReference[record + 1];
    let chosen = -1;
    let lostChildOf = false;
    let lostAny = false;
    for (let at = from; at < to; at++) {
      if (isOwnId(record, at)) {
        flags[record] |= Flag.SelfReference;
        continue;
      }
      const target = resolve(record, at);
      if (target === NO_RECORD) {
        lostAny = true;
        lostChildOf ||= referenceFollows[at] === 0;
      } else if (chosen < 0 || referenceFollows[at] < referenceFollows[chosen]) {
        chosen = at;
        parent[record] = target;
      }
    }
    const followsFrom = chosen >= 0 && referenceFollows[chosen] === 1;
    if (followsFrom) flags[record] |= Flag.FollowsFrom;
    if ((chosen < 0 && lostAny) || (followsFrom && lostChildOf)) flags[record] |= Flag.MissingParent;
    if (to - from < 2) continue;
    for (let at = from; at < to; at++) {
      if (at === chosen || isOwnId(record, at)) continue;
      const target = resolve(record, at);
      if (target === NO_RECORD) flags[record] |= Flag.LinksOut;
      else if (target !== parent[record]) addLink(tree, record, target, referenceFollows[at] === 1);
    }
  }
}

/** Cuts each cycle at a follows-from edge, or else above its earliest span. The cut edge stays as a link. */
export function cutCycles(tree: ParentTree, start: Float64Array): void {
  const { parent, flags } = tree;
  const cutsBefore = (a: RecordIndex, b: RecordIndex): boolean =>
    ((flags[b] & Flag.FollowsFrom) - (flags[a] & Flag.FollowsFrom) || start[a] - start[b] || a - b) < 0;
  const firstWalk = int32s(parent.length).fill(NO_RECORD);
  for (let from = 0; from < parent.length; from++) {
    let record = from;
    for (; record !== NO_RECORD && firstWalk[record] === NO_RECORD; record = parent[record]) firstWalk[record] = from;
    if (record === NO_RECORD || firstWalk[record] !== from) continue;
    let cut = record;
    for (let other = parent[record]; other !== record; other = parent[other]) if (cutsBefore(other, cut)) cut = other;
    addLink(tree, cut, parent[cut], (flags[cut] & Flag.FollowsFrom) !== 0);
    parent[cut] = NO_RECORD;
    flags[cut] = (flags[cut] & ~Flag.FollowsFrom) | Flag.CycleCut;
  }
}

/** A span's parent is its first child-of reference that resolves, or else its first such follows-from. There may be cycles. */
export function resolveParents(records: SpanRecords, ids: IdIndex): ParentTree {
  const tree: ParentTree = {
    parent: int32s(records.count).fill(NO_RECORD),
    flags: records.flags.slice(0, records.count),
    links: { from: [], to: [], followsFrom: [] },
  };
  chooseParents(records, ids, tree);
  return tree;
}
