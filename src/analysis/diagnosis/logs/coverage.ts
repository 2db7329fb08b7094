/**
 * A line that is not there may have vanished, or its log may be missing. A service that logs its routine work and is
 * wholly silent on one side is taken for a missing log. One that logs only trouble is silent when all is well.
 */
import { shortened } from '../../common/wording';
import { otherSide } from '../change';
import { bothSides, SIDES, type Side } from '../report';
import type { Comparison } from '../samples';

const MAX_NAMES = 3;

const known = new WeakMap<Comparison, Map<string, Side>>();

/** The services whose log is missing, each with the side that lacks it. */
export function missingLogs(comparison: Comparison): Map<string, Side> {
  if (known.has(comparison)) return known.get(comparison)!;
  const serviceOf = (operation: number): string => comparison.source.operations.all[operation].service;
  const servicesThat = (side: Side, did: 'logged' | 'routine'): Set<string> =>
    new Set(comparison[side].digests.flatMap(({ logs }) => logs?.[did].map(serviceOf) ?? []));
  const present = bothSides((side) => new Set(comparison[side].operations.map(serviceOf)));
  const missing = new Map<string, Side>();
  for (const side of SIDES) {
    const logged = servicesThat(side, 'logged');
    for (const service of servicesThat(otherSide(side), 'routine')) {
      if (present[side].has(service) && !logged.has(service)) missing.set(service, side);
    }
  }
  known.set(comparison, missing);
  return missing;
}

export function missingLogNotes(comparison: Comparison): string[] {
  if (comparison.source.logs.isEmpty) return [];
  return SIDES.flatMap((side) => {
    const services = [...missingLogs(comparison)].flatMap(([service, of]) => (of === side ? shortened(service) : []));
    if (services.length === 0) return [];
    const more = services.length > MAX_NAMES ? ` and ${services.length - MAX_NAMES} more` : '';
    const traces = comparison.words.count(comparison[side].digests.length, side);
    return `Logs were not compared for ${services.slice(0, MAX_NAMES).join(', ')}${more}, with no line in the ${traces}.`;
  });
}
