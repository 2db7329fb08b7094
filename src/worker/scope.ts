import { evaluateQuery } from '../analysis/query/evaluate';
import { mistakeIn, parseQuery } from '../analysis/query/parse';
import { hiddenServices, outsideServices } from '../analysis/query/serviceFilter';
import type { Scope } from '../analysis/layout/rows';
import type { Trace } from '../trace/buildTrace';
import type { SpanIndex } from '../trace/table';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

/** The URL's parameters of these names. One that is empty or not valid filters nothing; the query box says why. */
export interface Filter {
  q: string;
  svcFilter: string;
}

/** Names a `Scope`, so that a job need not be sent its matches. */
export interface ScopeRequest extends Filter {
  handle: TraceHandle;
  /** The span in focus, or `NO_SPAN`. */
  root: SpanIndex;
}

const lastFilters = new WeakMap<Trace, Filter & Pick<Scope, 'matches'>>();

async function matchesOf(trace: Trace, { q, svcFilter }: Filter, job: Job): Promise<Scope['matches']> {
  const hidden = hiddenServices(trace.table, svcFilter) ?? [];
  const shown = hidden.length > 0 ? outsideServices(trace.table, hidden) : undefined;
  if (q.trim() === '' || mistakeIn(q)) return shown ?? null;
  return evaluateQuery(trace, parseQuery(q), job.pace, shown);
}

/** The matches are shared with the cache, so they must not be changed or transferred. */
export async function scopeOf({ handle, q, svcFilter, root }: ScopeRequest, job: Job): Promise<Scope> {
  const trace = traceOf(handle);
  let last = lastFilters.get(trace);
  if (last?.q !== q || last.svcFilter !== svcFilter) {
    last = { q, svcFilter, matches: await matchesOf(trace, { q, svcFilter }, job) };
    lastFilters.set(trace, last);
  }
  return { root, matches: last.matches };
}
