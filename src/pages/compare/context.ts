import { createContext, use } from 'react';
import type { ShownComparison, TracePair } from '../../worker/compareJobs';
import type { OpenedTrace } from '../../worker/traceJobs';
import type { Side } from './address';

/**
 * What the parts of a comparison share. They also have the trace page's contexts, in which the trace is the merged
 * table and a span is a row.
 */
export interface ComparisonView extends ShownComparison {
  traces: Record<Side, OpenedTrace>;
  handles: TracePair;
}

export const ComparisonContext = createContext<ComparisonView | null>(null);
export const useComparison = (): ComparisonView => use(ComparisonContext)!;
