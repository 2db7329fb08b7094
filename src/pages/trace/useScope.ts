import { useMemo } from 'react';
import type { Scope } from '../../analysis/layout/rows';
import { useParam } from '../../store/urlParams';
import { spanOfParam } from '../../trace/spanParam';
import type { ScopeRequest } from '../../worker/scope';
import type { OpenedTrace } from '../../worker/traceJobs';
import { useTraceView } from './context';
import { useFilter } from './query/filterState';

/** The part of the trace that the URL's `focus`, `q` and `svcFilter` leave on show. */
export function useScope({ table }: OpenedTrace): Scope {
  const focus = useParam('focus');
  const { matches } = useFilter().applied;
  return useMemo(() => ({ root: spanOfParam(table, focus), matches }), [table, focus, matches]);
}

/** Names the scope on show for a worker job. It lags behind the URL while a filter is being worked out. */
export function useScopeRequest(): ScopeRequest {
  const { trace, scope } = useTraceView();
  const { q, svcFilter } = useFilter().applied;
  return { handle: trace.handle, q, svcFilter, root: scope.root };
}
