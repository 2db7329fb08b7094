import { useEffect, useMemo, useRef } from 'react';
import { lastAtMost } from '../../analysis/common/lists';
import { scopeBounds } from '../../analysis/layout/rows';
import { useParam } from '../../store/urlParams';
import { useJob, type JobState } from '../../store/useJob';
import { NO_SPAN, type SpanIndex } from '../../trace/table';
import { type TraceView } from './context';

const NOTHING = new Int32Array(0);

export interface Find {
  text: string;
  job: JobState<Int32Array>;
  /** The matches that the focus and the filter leave on show. */
  found: Int32Array;
  /** Which of them is selected, or -1. */
  position: number;
  step: (by: 1 | -1) => void;
}

/** Steps through what `job` finds for `text`, and goes to the first match unless a match is selected. */
export function useMatches(view: TraceView, selected: SpanIndex, text: string, job: Find['job']): Find {
  const { trace, scope, showSpan } = view;
  const { result } = job;
  const found = useMemo(() => {
    const [from, to] = scopeBounds(trace.table, scope);
    const inFocus = result?.subarray(lastAtMost(result, from - 1) + 1, lastAtMost(result, to - 1) + 1) ?? NOTHING;
    return scope.matches ? inFocus.filter((span) => scope.matches![span]) : inFocus;
  }, [result, trace.table, scope]);

  const before = lastAtMost(found, selected);
  const position = found[before] === selected ? before : -1;

  // A URL that names both a search and a span keeps its span.
  const answered = useRef(selected === NO_SPAN ? '' : text);
  useEffect(() => {
    if (text === '') answered.current = '';
    if (!result || answered.current === text) return;
    answered.current = text;
    if (found.length > 0 && position < 0) showSpan(found[0]);
  }, [result, text, found, position, showSpan]);

  function step(by: 1 | -1): void {
    const next = by > 0 ? before + 1 : position < 0 ? Math.max(before, -1) : position - 1;
    if (found.length > 0) showSpan(found.at(next % found.length)!);
  }
  return { text, job, found, position, step };
}

/** Searches one trace for the URL's `uiFind`. */
export function useFind(view: TraceView, selected: SpanIndex): Find {
  const text = useParam('uiFind');
  const job = useJob('findSpans', text.trim() ? { handle: view.trace.handle, text } : null);
  return useMatches(view, selected, text, job);
}
