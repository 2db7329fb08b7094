import { sortByKey } from '../../trace/sortByKey';
import type { Nanoseconds } from '../../trace/time';
import { NO_NODE } from '../callTree/callPathTree';
import { stackFrames, type FlameLayout } from '../layout/flameLayout';
import { exampleOf, MAX_EXAMPLES, type Cohort, type Example, type Operation } from './digest';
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
  /** Row by row, with the widest sibling on the left. */
  frames: FlameLayout;
  /** For each frame: its operation, its own time, and how many traces have it on their path. */
  operationOf: Operation[];
  own: Float64Array;
  tracesOf: Int32Array;
  /** The most time first. */
  operations: OperationTime[];
}

/** A frame narrower than this share of the whole is left out. Its parent keeps its width. */
const MIN_SHARE = 1 / 50_000;
const MAX_OPERATIONS = 2000;

const isOn = (side: Side, inGroup: boolean): boolean => side === 'all' || inGroup === (side === 'group');

function operationTimes(cohort: Cohort, split: Split, side: Side): OperationTime[] {
  const rows = new Map<number, OperationTime & { bests: Nanoseconds[] }>();
  split.digests.forEach((digest, trace) => {
    for (const { operation, critical, span } of digest.operations) {
      if (critical === 0) continue;
      let row = rows.get(operation);
      if (!row) {
        row = { ...cohort.operations.entries[operation], time: 0, groupMean: 0, restMean: 0, examples: [], bests: [] };
        rows.set(operation, row);
      }
      if (split.inGroup[trace]) row.groupMean += critical / split.groupSize;
      else row.restMean += critical / split.restSize;
      if (!isOn(side, split.inGroup[trace])) continue;
      row.time += critical;
      if (critical <= row.bests[MAX_EXAMPLES - 1]) continue;
      const place = row.bests.filter((best) => best >= critical).length;
      row.bests = row.bests.toSpliced(place, 0, critical).slice(0, MAX_EXAMPLES);
      row.examples = row.examples.toSpliced(place, 0, exampleOf(digest, span)).slice(0, MAX_EXAMPLES);
    }
  });
  return [...rows.values()].sort((a, b) => b.time - a.time).slice(0, MAX_OPERATIONS);
}

export function sumCriticalPaths(cohort: Cohort, split: Split, side: Side): SummedPath {
  const { paths } = cohort;
  const digests = split.digests.filter((_, trace) => isOn(side, split.inGroup[trace]));
  const [own, traces] = [new Float64Array(paths.count), new Int32Array(paths.count)];
  for (const digest of digests) {
    digest.paths.forEach((id, at) => {
      own[id] += digest.pathTimes[at];
      traces[id]++;
    });
  }
  const total = paths.subtreeSums(own);
  const time = own.reduce((sum, one) => sum + one, 0);

  const shown = paths.depthFirst(total).filter((id) => total[id] > time * MIN_SHARE);
  const depth = new Float64Array(paths.count);
  for (const id of shown) if (paths.parent[id] !== NO_NODE) depth[id] = depth[paths.parent[id]] + 1;
  sortByKey(shown, 0, shown.length, depth);
  return {
    traces: digests.length,
    time,
    frames: stackFrames(
      paths.renumber(shown).parent,
      Float64Array.from(shown, (id) => total[id]),
    ),
    operationOf: Array.from(shown, (id) => cohort.operations.entries[paths.label[id]]),
    own: Float64Array.from(shown, (id) => own[id]),
    tracesOf: shown.map((id) => traces[id]),
    operations: operationTimes(cohort, split, side),
  };
}
