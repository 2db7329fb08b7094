import { useMemo } from 'react';
import type { Scope } from '../../analysis/rows';
import type { OpenedTrace } from '../../worker/traceJobs';
import { useParam } from './context';
import { spanOfParam } from './viewParams';

/** The part of the trace that the URL's `focus` leaves on show. */
export function useScope({ table }: OpenedTrace): Scope {
  const focus = useParam('focus');
  return useMemo(() => ({ root: spanOfParam(table, focus), matches: null }), [table, focus]);
}
