/** Turns a choice of sides into two lists of traces, and proposes what the choice leaves open. */
import { proposeSplit } from '../../analysis/diagnosis/moment';
import { bothSides, type Sides } from '../../analysis/diagnosis/report';
import { splitAttributes, splitDigests, type Split, type SplitAttribute } from '../../analysis/diagnosis/split';
import { median } from '../../analysis/common/lists';
import { plural } from '../../trace/wording';
import type { Job } from '../job';
import type { KeptTrace, KeptTraces } from './keptTraces';
import type { AttributeChoice, SideChoice } from './request';

export interface Divided {
  sides: Sides<KeptTrace[]>;
  /** The user's choice, with the proposed values filled in. */
  choice: SideChoice;
  /** Where a time was left open: whether one stood out, or the traces were merely halved. */
  proposal?: 'found' | 'halves';
  /** What there is to choose from, for a choice of an attribute. */
  attributes: SplitAttribute[];
  notes: string[];
}

/** A release is the likeliest thing to compare, and its newest value the likeliest to be new. */
function withAttribute(choice: AttributeChoice, attributes: SplitAttribute[]): AttributeChoice {
  const { key, service } = choice;
  const attribute = key
    ? attributes.find((one) => one.key === key && (!service || one.service === service))
    : (attributes.find((one) => /(^|[._])version$/.test(one.key)) ?? attributes[0]);
  if (!attribute) return choice;
  const newest = attribute.values.findLast(({ value }) => !choice.before.includes(value));
  const after = choice.after.length > 0 || !newest ? choice.after : [newest.value];
  return { ...choice, after, ...(!key && { key: attribute.key, service: attribute.service }) };
}

/** `unbiased` are those of the traces that proposals may rest on. */
export async function divide(
  { digests: source }: KeptTraces,
  traces: KeptTrace[],
  unbiased: KeptTrace[],
  choice: SideChoice,
  job: Job,
): Promise<Divided> {
  const digests = unbiased.map(({ digest }) => digest);
  const byDigest = new Map(traces.map((trace) => [trace.digest, trace]));
  const by = (split: Split, rest: Partial<Divided> = {}): Divided => {
    const sides = splitDigests(source, [...byDigest.keys()], split);
    const ofSides = bothSides((side) => sides[side].map((digest) => byDigest.get(digest)!));
    return { sides: ofSides, choice, attributes: [], notes: [], ...rest };
  };
  const starts = digests.map(({ start }) => start);
  const middle = starts.length > 0 ? median(starts) : 0;

  switch (choice.by) {
    case 'failure':
      return by(choice);
    case 'time': {
      if (choice.split || starts.length === 0) return by(choice.split ?? { by: 'moment', at: 0 });
      const proposed = await proposeSplit(source, digests, job.pace);
      const split = proposed ?? { by: 'moment', at: middle };
      return by(split, { choice: { ...choice, split }, proposal: proposed ? 'found' : 'halves' });
    }
    case 'periods': {
      const ordered = Float64Array.from(starts).sort();
      const periods = choice.periods ?? {
        before: { start: ordered[0] ?? 0, end: middle },
        after: { start: middle, end: (ordered.at(-1) ?? 0) + 1 },
      };
      return by({ by: 'periods', ...periods }, starts.length > 0 ? { choice: { ...choice, periods } } : {});
    }
    case 'attribute': {
      const attributes = splitAttributes(source, digests);
      const whole = withAttribute(choice, attributes);
      const { service, before } = whole;
      const split = { ...whole, service: service || undefined, before: before.length > 0 ? before : undefined };
      const divided = by(split, { choice: whole, attributes });
      const left = traces.length - divided.sides.before.length - divided.sides.after.length;
      const note = `Left out: ${plural(left, 'trace')} with the values of neither side, or of both.`;
      return { ...divided, notes: left > 0 && whole.key ? [note] : [] };
    }
    case 'files': {
      const isIn = bothSides((side) => (trace: KeptTrace) => trace.fileIds.some((id) => choice[side].includes(id)));
      const shared = traces.filter((trace) => isIn.before(trace) && isIn.after(trace)).length;
      return {
        sides: bothSides((side) => traces.filter((one) => isIn[side](one) && isIn.before(one) !== isIn.after(one))),
        choice,
        attributes: [],
        notes: shared > 0 ? [`Left out: ${plural(shared, 'trace')} with spans in the files of both sides.`] : [],
      };
    }
  }
}
