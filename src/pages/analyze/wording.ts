import type { Trait } from '../../analysis/cohort/candidates';
import { operationLabel } from '../../analysis/cohort/selection';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import type { CohortAnalysis } from '../../worker/cohortJobs';

export const groupName = ({ isSelection }: CohortAnalysis): string => (isSelection ? 'Selection' : 'Slowest tenth');

export function describeRange({ range: { from, to }, durations }: CohortAnalysis): string {
  return to > durations.at(-1)! ? `${formatDuration(from)} and up` : `${formatDuration(from)} to ${formatDuration(to)}`;
}

/** What the trait is about, and what it says of that. */
export function describeTrait(trait: Trait): { subject: string; detail: string } {
  switch (trait.kind) {
    case 'value': {
      const place = trait.service === undefined ? 'any service' : trait.service;
      return {
        subject: `${trait.absent ? 'no ' : ''}${trait.key}=${trait.value}`,
        detail: trait.ofEvent ? `in an event of ${place}` : `in ${place}`,
      };
    }
    case 'number':
      return { subject: `${trait.key} ≥ ${trait.least}`, detail: `in ${trait.service}` };
    case 'presence':
      return { subject: operationLabel(trait), detail: trait.absent ? 'is missing' : 'is present' };
    case 'count':
      return {
        subject: operationLabel(trait),
        detail: `${plural(trait.least, 'span')} or more, usually ${formatCount(trait.usual)}`,
      };
    case 'critical': {
      const [over, typical, usual] = [trait.over, trait.typical, trait.usual].map(formatDuration);
      return {
        subject: operationLabel(trait),
        detail: `critical time over ${over}: about ${typical}, usually ${usual}`,
      };
    }
  }
}

/** `p < 0.01`, `p < 0.001`, `p < 1e-9`. */
export function describeChance(log10Chance: number): string {
  const power = Math.ceil(log10Chance);
  return `p < ${power > -5 ? (10 ** power).toFixed(-power) : `1e${power}`}`;
}
