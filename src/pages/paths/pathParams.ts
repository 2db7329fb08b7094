import type { Density, ServicePathOptions } from '../../analysis/services/servicePaths';
import { countOf, oneOf } from '../../store/paramValues';

/** How many traces are read unless the URL says otherwise. */
export const DEFAULT_SAMPLE = 100;

export const DENSITIES: { value: Density; label: string; title: string }[] = [
  { value: 'ppe', label: 'By path', title: 'A node for each way to or from the focus, so that no two paths cross' },
  { value: 'ext-vs-int', label: 'By path and end', title: 'As by path, with the steps that end a path kept apart' },
  { value: 'per-level', label: 'By distance', title: 'A node for each name at each distance from the focus' },
  { value: 'up-vs-down', label: 'By side', title: 'A node for each name among the callers, and one among the callees' },
  { value: 'mc', label: 'By name', title: 'One node for each name' },
];

export function readServicePathOptions(params: URLSearchParams): Omit<ServicePathOptions, 'focus'> {
  return {
    hopsUp: countOf(params.get('up'), Infinity, 0),
    hopsDown: countOf(params.get('down'), Infinity, 0),
    showsOperations: params.get('showOp') !== '0',
    density: oneOf(
      params.get('density'),
      DENSITIES.map(({ value }) => value),
      'ppe',
    ),
    hidden: [...new Set(params.getAll('hide'))],
  };
}
