import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { carryMatches } from '../../../analysis/query/carryMatches';
import { useAppDispatch } from '../../../store/hooks';
import { showNotice } from '../../../store/notices';
import { setParams, useParam } from '../../../store/urlParams';
import { useJob } from '../../../store/useJob';
import type { SpanTable } from '../../../trace/table';
import { Waiting } from '../../../ui/Status';
import type { OpenedTrace } from '../../../worker/traceJobs';
import { FilterContext, NO_FILTER, type AppliedFilter } from './filterState';

interface Shown {
  table: SpanTable;
  applied: AppliedFilter;
}

/** Works out the URL's filter. A page that opens with one waits for it, so that the unfiltered trace never flashes. */
export function FilterGate({ trace, children }: { trace: OpenedTrace; children: ReactNode }): ReactElement {
  const dispatch = useAppDispatch();
  const { handle, table } = trace;
  const q = useParam('q');
  const svcFilter = useParam('svcFilter');
  const isOn = q !== '' || svcFilter !== '';
  const job = useJob('filterSpans', isOn ? { handle, q, svcFilter } : null);
  const { result } = job;
  const [last, setLast] = useState<Shown | null>(null);

  function toShow(): Shown | null {
    if (!isOn || (job.failure && !last)) {
      return last?.table === table && last.applied === NO_FILTER ? last : { table, applied: NO_FILTER };
    }
    if (result) {
      const isShown = last?.applied.q === q && last.applied.svcFilter === svcFilter;
      if (isShown && last.table === table && last.applied.matches === result.matches) return last;
      return { table, applied: { q, svcFilter, ...result } };
    }
    if (!last || last.table === table) return last;
    // The trace was refreshed. Its old matches keep the rows in place until the new ones are known.
    const { matches } = last.applied;
    return { table, applied: { ...last.applied, matches: matches && carryMatches(last.table, matches, table) } };
  }
  const shown = toShow();
  if (shown !== last) setLast(shown);

  const isMisfit = svcFilter !== '' && result?.hiddenServices === null;
  useEffect(() => {
    if (!isMisfit) return;
    setParams({ svcFilter: '' });
    dispatch(showNotice({ kind: 'info', text: "The link's service filter does not fit this trace, so it is off." }));
  }, [dispatch, isMisfit]);

  if (!shown) return <Waiting title="Filtering the trace" progress={job.progress} onCancel={job.cancel} />;
  return <FilterContext value={{ applied: shown.applied, job }}>{children}</FilterContext>;
}
