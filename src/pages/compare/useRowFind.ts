import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { RowIndex } from '../../analysis/compare/pairRows';
import { lastAtMost, scopeBounds } from '../../analysis/rows';
import { useJob } from '../../store/useJob';
import { NO_SPAN } from '../../trace/table';
import type { TracePair } from '../../worker/compareJobs';
import { useParam, type TraceView } from '../trace/context';
import type { Find } from '../trace/useFind';

/** Looks for the URL's `uiFind` in both traces, and goes to the first matching row. */
export function useRowFind(handles: TracePair, { trace, scope, showSpan }: TraceView, selected: RowIndex): Find {
  const text = useParam('uiFind');
  const job = useJob('findInComparison', text.trim() ? { ...handles, text } : null);
  const { result } = job;
  const found = useMemo(() => {
    const [from, to] = scopeBounds(trace.table, scope);
    return (result ?? new Int32Array(0)).filter((row) => row >= from && row < to && (scope.matches?.[row] ?? true));
  }, [result, trace.table, scope]);
  const position = found.indexOf(selected);

  function step(by: 1 | -1): void {
    const next = by > 0 ? lastAtMost(found, selected) + 1 : lastAtMost(found, selected - 1);
    if (found.length > 0) showSpan(found.at(next % found.length)!);
  }

  // A URL that names both a search and a row keeps its row.
  const keepsRow = useRef(text !== '' && selected !== NO_SPAN);
  const showFirst = useEffectEvent(() => {
    if (!keepsRow.current && position < 0 && found.length > 0) showSpan(found[0]);
    keepsRow.current = false;
  });
  useEffect(() => void (result && showFirst()), [result]);
  return { text, job, found, position, step };
}
