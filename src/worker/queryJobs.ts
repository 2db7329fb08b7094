import type { Wanted } from '../analysis/query/completion';
import { hiddenServices } from '../analysis/query/serviceFilter';
import { suggestionsFor, type Suggestion } from '../analysis/query/suggestions';
import type { Scope } from '../analysis/layout/rows';
import { NO_SPAN } from '../trace/table';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';
import { scopeOf, type Filter } from './scope';

export interface FilterResult extends Pick<Scope, 'matches'> {
  /** What `svcFilter` hides; null if it does not fit this trace. */
  hiddenServices: string[] | null;
}

export async function filterSpans(request: Filter & { handle: TraceHandle }, job: Job): Promise<FilterResult> {
  const { matches } = await scopeOf({ ...request, root: NO_SPAN }, job);
  return { matches, hiddenServices: hiddenServices(traceOf(request.handle).table, request.svcFilter) };
}

export function suggest({ handle, wanted }: { handle: TraceHandle; wanted: Wanted }, job: Job): Promise<Suggestion[]> {
  return suggestionsFor(traceOf(handle), wanted, job.pace);
}
