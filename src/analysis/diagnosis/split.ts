/** The ways to make two sides out of one set of traces. */
import { currentKey } from '../../trace/renamedKeys';
import { append } from '../cohort/dictionary';
import type { Digest, Digests } from './digests';
import type { Side, Sides } from './report';

/** In microseconds since 1970, from `start` up to, but without, `end`. A trace is where it starts. */
export interface TimeSpan {
  start: number;
  end: number;
}

export type TimeSplit =
  /** Traces before the moment against those from it on. */
  | { by: 'moment'; at: number }
  /** Traces outside the range against those in it. */
  | ({ by: 'range' } & TimeSpan);

export type Split =
  | TimeSplit
  | ({ by: 'periods' } & Sides<TimeSpan>)
  /**
   * By an attribute of a resource or of a handler's span, in one service or in any. Without `before`, that side is all
   * the traces with another value. A trace with values of both sides is left out.
   */
  | { by: 'attribute'; key: string; service?: string; before?: string[]; after: string[] }
  /** Traces without a failure against those with one. */
  | { by: 'failure' };

function valuesIn({ uses, instances }: Digests, digest: Digest): Set<number> {
  const own = new Set(uses.instance.slice(digest.firstUse, digest.endUse));
  return new Set([...digest.values, ...[...own].flatMap((instance) => instances.entries[instance].values)]);
}

function sideFinder(source: Digests, split: Split): (digest: Digest) => Side | undefined {
  const isIn = ({ start }: Digest, span: TimeSpan): boolean => start >= span.start && start < span.end;
  switch (split.by) {
    case 'moment':
      return ({ start }) => (start < split.at ? 'before' : 'after');
    case 'range':
      return (digest) => (isIn(digest, split) ? 'after' : 'before');
    case 'periods':
      return (digest) => (isIn(digest, split.after) ? 'after' : isIn(digest, split.before) ? 'before' : undefined);
    case 'failure':
      return ({ hasFailure }) => (hasFailure ? 'after' : 'before');
    case 'attribute': {
      const { fields, values } = source.attributes;
      const sideOfValue = values.entries.map(({ field, text }): Side | undefined => {
        const { service, key } = fields.entries[field];
        if (currentKey(key) !== currentKey(split.key) || service !== (split.service ?? service)) return undefined;
        return split.after.includes(text) ? 'after' : (split.before?.includes(text) ?? true) ? 'before' : undefined;
      });
      return (digest) => {
        const sides = new Set([...valuesIn(source, digest)].flatMap((value) => sideOfValue[value] ?? []));
        return sides.size === 1 ? [...sides][0] : undefined;
      };
    }
  }
}

export function splitDigests(source: Digests, digests: readonly Digest[], split: Split): Sides<Digest[]> {
  const sideOf = sideFinder(source, split);
  const sides: Sides<Digest[]> = { before: [], after: [] };
  for (const digest of digests) {
    const side = sideOf(digest);
    if (side) sides[side].push(digest);
  }
  return sides;
}

/** An attribute of one service that has a few values, in the order in which they first appear in time. */
export interface SplitAttribute {
  service: string;
  key: string;
  values: { value: string; traces: number }[];
}

/** More values than this are IDs or measurements, and no list to choose from. */
const MAX_VALUES = 50;

/** The attributes that the traces can be split by. Those of resources come first. */
export function splitAttributes(source: Digests, digests: readonly Digest[]): SplitAttribute[] {
  const { fields, values } = source.attributes;
  const traces = new Map<number, number>();
  for (const digest of digests.toSorted((a, b) => a.start - b.start)) {
    for (const value of valuesIn(source, digest)) traces.set(value, (traces.get(value) ?? 0) + 1);
  }
  const byField = new Map<number, SplitAttribute['values']>();
  for (const [id, count] of traces)
    append(byField, values.entries[id].field, { value: values.entries[id].text, traces: count });
  const ofResources = new Set(
    source.instances.entries.flatMap((one) => one.values.map((id) => values.entries[id].field)),
  );
  return [...byField]
    .filter(([, { length }]) => length > 1 && length <= MAX_VALUES)
    .sort(([a], [b]) => Number(ofResources.has(b)) - Number(ofResources.has(a)) || a - b)
    .map(([field, values]) => ({ service: fields.entries[field].service, key: fields.entries[field].key, values }));
}
