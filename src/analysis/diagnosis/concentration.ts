/** Finds the instance, version or other attribute value that a change goes with. */
import { formatShare } from '../../trace/wording';
import { logChance } from '../cohort/fisher';
import { groupBy } from '../common/lists';
import { shortened } from '../common/wording';
import { isTimeChange, type Change } from './change';
import type { Concentration } from './report';
import { timePerCall, type Comparison, type Sample } from './samples';

/** These tell how a request ended, so they restate a change and do not locate it. */
const OUTCOME_KEY = /error|exception|status|response|result|duration|latency|^span\.kind$/i;
/** Where several attributes divide the traces equally well, these keys are preferred, in this order. */
const INSTANCE_KEYS = [/^service\.version$/, /pod\.name$/, /instance/, /host\.?name$/, /region|zone/, /version|tag$/];
/**
 * A change is concentrated in a value if the share of changed traces is this much higher with the value than without. A
 * smaller gap may be real, but would not locate the fault.
 */
const MIN_GAP = 0.5;
/**
 * A value comes with a change if nearly all changed traces have it, and its share rose by `MIN_RISE`. Not all of them
 * need it, because a few traces look changed by chance.
 */
const MIN_COVERAGE = 0.9;
const MIN_RISE = 0.3;
/**
 * The accepted chance of a false pointer, divided among the values. It is strict: a wrong pointer is worse than none.
 */
const FALSE_ALARMS = 0.001;

/**
 * How many samples have each attribute value: on their own instance, on their trace's handlers, or on an instance of
 * another service in their trace.
 */
function countValues({ source }: Comparison, samples: readonly Sample[]): Map<number, number> {
  const [instances, { instance }] = [source.instances.entries, source.uses];
  const counts = new Int32Array(source.attributes.values.entries.length);
  // The last sample that counted each value and instance. A set for each sample is several times slower.
  const [valueSeenIn, instanceSeenIn] = [new Int32Array(counts.length), new Int32Array(instances.length)];
  const met: number[] = [];
  let sample = 0;
  function count(values: number[]): void {
    for (const id of values) {
      if (valueSeenIn[id] === sample) continue;
      valueSeenIn[id] = sample;
      if (counts[id]++ === 0) met.push(id);
    }
  }
  for (const { digest, use } of samples) {
    sample++;
    const own = instances[instance[use]];
    count(own.values);
    count(digest.values);
    for (let other = digest.firstUse; other < digest.endUse; other++) {
      if (instanceSeenIn[instance[other]] === sample) continue;
      instanceSeenIn[instance[other]] = sample;
      const { service, values } = instances[instance[other]];
      if (service !== own.service) count(values);
    }
  }
  return new Map(met.map((id) => [id, counts[id]]));
}

export function concentrationOf(comparison: Comparison, change: Change, suspect: string): Concentration | undefined {
  const { fields, values } = comparison.source.attributes;
  const describe = (id: number): Omit<Concentration, 'type' | 'text'> => {
    const { service, key } = fields.entries[values.entries[id].field];
    return { service, key, value: values.entries[id].text };
  };
  const label = (id: number): string => {
    const { service, key, value } = describe(id);
    return `${shortened(key)}=${shortened(value)}${service === suspect ? '' : ` in ${shortened(service)}`}`;
  };
  const precedence = (id: number): number => {
    const { service, key } = describe(id);
    const rank = INSTANCE_KEYS.findIndex((pattern) => pattern.test(key));
    return (rank < 0 ? INSTANCE_KEYS.length : rank) + (service === suspect ? 0 : INSTANCE_KEYS.length + 1);
  };

  // A trace's time is split by instance, since one trace may call both the slow instance and a sound one.
  const compared = new Set(change.samples.items.after.map(({ digest }) => digest));
  const after = isTimeChange(change)
    ? comparison.after.byInstance(change.operation).filter(({ digest, errors }) => compared.has(digest) && !errors)
    : change.samples.items.after;
  const valueOf = isTimeChange(change) ? timePerCall : change.valueOf;
  const changed = after.filter((sample) => valueOf(sample) > change.cut === (change.higher === 'after'));
  const [inAll, inChanged] = [countValues(comparison, after), countValues(comparison, changed)];

  const fieldOf = (id: number): number => values.entries[id].field;
  const varying = new Set(groupBy(inAll.keys(), fieldOf).flatMap((ids) => (ids.length > 1 ? ids : [])));
  const isBeyondChance = (chance: number): boolean => chance <= Math.log(FALSE_ALARMS / inAll.size);

  const [within] = [...inChanged]
    // Another service's only value says no more than that the trace went there.
    .filter(([id]) => varying.has(id) || describe(id).service === suspect)
    .filter(([id]) => !OUTCOME_KEY.test(describe(id).key) && inAll.get(id)! < after.length)
    .map(([id, hits]) => {
      const [holders, missed] = [inAll.get(id)!, changed.length - hits];
      const others = after.length - holders;
      return { id, hits, holders, missed, others, chance: logChance(hits, holders, missed, others) };
    })
    .filter(({ hits, holders, missed, others }) => hits > missed && hits / holders - missed / others >= MIN_GAP)
    .filter(({ chance }) => isBeyondChance(chance))
    .sort((a, b) => a.chance - b.chance || precedence(a.id) - precedence(b.id));
  if (within) {
    const { id, hits, holders, missed, others } = within;
    const text = `Concentrated in ${label(id)}: ${formatShare(hits, holders)} of the traces with it show the change, and ${formatShare(missed, others)} of those without.`;
    return { type: 'within', ...describe(id), text };
  }

  const { before } = change.samples.items;
  const earlier = countValues(comparison, before);
  const hasRisen = ([id, hits]: [number, number]): boolean => {
    const [share, had] = [hits / changed.length, earlier.get(id) ?? 0];
    const isClear = had === 0 || isBeyondChance(logChance(hits, changed.length, had, before.length));
    return share >= MIN_COVERAGE && share - had / before.length >= MIN_RISE && isClear;
  };
  // Any key may differ between two runs, so only those that name a release or a place count here.
  const [risen] = [...inChanged]
    .filter((one) => precedence(one[0]) < INSTANCE_KEYS.length && hasRisen(one))
    .sort(([a], [b]) => precedence(a) - precedence(b));
  if (!risen) return undefined;
  const [id, hits] = risen;
  const old = [...earlier.keys()].filter((other) => fieldOf(other) === fieldOf(id));
  const elsewhere = comparison.words.isChange ? 'before' : 'without a failure';
  const shares = `${formatShare(hits, changed.length)} of the traces that show the change have it, against ${formatShare(earlier.get(id) ?? 0, before.length)} of those ${elsewhere}`;
  const ending =
    old.length === 1 && old[0] !== id ? `, which was ${shortened(describe(old[0]).value)} ${elsewhere}` : `: ${shares}`;
  return { type: 'new', ...describe(id), text: `It comes with ${label(id)}${ending}.` };
}
