import type { Nanoseconds } from '../../trace/time';
import { NO_NODE } from '../callTree/callTree';
import type { FlameLayout } from '../flameLayout';
import { append } from './dictionary';
import { exampleOf, MOST_EXAMPLES, type Cohort, type Example, type Operation } from './digest';
import type { Split } from './selection';

export const SIDES = ['all', 'group', 'rest'] as const;

export type Side = (typeof SIDES)[number];

/** An operation's own time on the critical path. */
export interface OperationTime extends Operation {
  /** Summed over the side on show. */
  time: Nanoseconds;
  /** The mean for a trace of the group, and for one of the rest. */
  groupMean: Nanoseconds;
  restMean: Nanoseconds;
  /** The traces of the side on show in which it has the most. */
  examples: Example[];
}

/** The critical paths of many traces, summed by call path. A frame's width is its time with all under it. */
export interface SummedPath {
  traces: number;
  time: Nanoseconds;
  frames: FlameLayout;
  /** For each frame: its operation, its own time, and how many traces have it on their path. */
  operationOf: Operation[];
  own: Float64Array;
  tracesOf: Int32Array;
  /** The most time first. */
  operations: OperationTime[];
}

/** A frame narrower than this share of the whole is left out. Its parent keeps its width. */
const LEAST_SHARE = 1 / 50_000;
const MOST_OPERATIONS = 2000;

const isOn = (side: Side, inGroup: boolean): boolean => side === 'all' || inGroup === (side === 'group');

function operationTimes(cohort: Cohort, split: Split, side: Side): OperationTime[] {
  const rows = new Map<number, OperationTime & { bests: Nanoseconds[] }>();
  split.digests.forEach((digest, trace) => {
    for (const { operation, critical, span } of digest.operations) {
      if (critical === 0) continue;
      const blank = { time: 0, groupMean: 0, restMean: 0, examples: [], bests: [] };
      const row = rows.get(operation) ?? { ...cohort.operations.entries[operation], ...blank };
      rows.set(operation, row);
      if (split.inGroup[trace]) row.groupMean += critical / split.groupSize;
      else row.restMean += critical / split.restSize;
      if (!isOn(side, split.inGroup[trace])) continue;
      row.time += critical;
      const place = row.bests.filter((best) => best >= critical).length;
      row.bests = row.bests.toSpliced(place, 0, critical).slice(0, MOST_EXAMPLES);
      row.examples = row.examples.toSpliced(place, 0, exampleOf(digest, span)).slice(0, MOST_EXAMPLES);
    }
  });
  return [...rows.values()].sort((a, b) => b.time - a.time).slice(0, MOST_OPERATIONS);
}

export function sumCriticalPaths(cohort: Cohort, split: Split, side: Side): SummedPath {
  const paths = cohort.paths.entries;
  const digests = split.digests.filter((_, trace) => isOn(side, split.inGroup[trace]));
  const [own, traces] = [new Float64Array(paths.length), new Int32Array(paths.length)];
  for (const digest of digests) {
    digest.paths.forEach((id, at) => {
      own[id] += digest.pathTimes[at];
      traces[id]++;
    });
  }
  const total = own.slice();
  for (let id = paths.length - 1; id >= 0; id--) if (paths[id].parent !== NO_NODE) total[paths[id].parent] += total[id];
  const time = own.reduce((sum, one) => sum + one, 0);

  const children = new Map<number, number[]>();
  paths.forEach(({ parent }, id) => total[id] > time * LEAST_SHARE && append(children, parent, id));
  // Breadth first, with the widest sibling on the left.
  const placed: { id: number; parent: number; start: number; depth: number }[] = [];
  for (let parent = NO_NODE; parent < placed.length; parent++) {
    const above = placed[parent] ?? { id: NO_NODE, start: 0, depth: -1 };
    let { start } = above;
    for (const id of children.get(above.id)?.sort((a, b) => total[b] - total[a]) ?? []) {
      placed.push({ id, parent, start, depth: above.depth + 1 });
      start += total[id];
    }
  }
  return {
    traces: digests.length,
    time,
    frames: {
      start: Float64Array.from(placed, ({ start }) => start),
      width: Float64Array.from(placed, ({ id }) => total[id]),
      depth: Int32Array.from(placed, ({ depth }) => depth),
      parent: Int32Array.from(placed, ({ parent }) => parent),
    },
    operationOf: placed.map(({ id }) => cohort.operations.entries[paths[id].operation]),
    own: Float64Array.from(placed, ({ id }) => own[id]),
    tracesOf: Int32Array.from(placed, ({ id }) => traces[id]),
    operations: operationTimes(cohort, split, side),
  };
}
