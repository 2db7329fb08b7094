import { createContext, use } from 'react';
import type { JobState } from '../../../store/useJob';
import type { FilterResult } from '../../../worker/queryJobs';
import type { Filter } from '../../../worker/scope';

export type AppliedFilter = Filter & FilterResult;

export const NO_FILTER: AppliedFilter = { q: '', svcFilter: '', matches: null, hiddenServices: null };

interface FilterState {
  /** What the views show: the URL's filter, or the one before it while that is pending, canceled or failed. */
  applied: AppliedFilter;
  /** The work on the URL's filter. */
  job: JobState<FilterResult>;
}

export const FilterContext = createContext<FilterState | null>(null);
export const useFilter = (): FilterState => use(FilterContext)!;
