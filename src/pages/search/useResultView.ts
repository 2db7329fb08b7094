import { useEffect, useMemo, useRef, useState } from 'react';
import { useUrlParams } from '../parts/useUrlParams';
import { readResultView, resultViewParams, type ResultView } from './resultView';

/** Browsers refuse a page that changes its URL too often, so typing gets there after a pause. */
const TYPING_PAUSE_MS = 300;

/** The sort order, name filter and plot selection, kept in the URL. */
export function useResultView(): [ResultView, (change: Partial<ResultView>) => void] {
  const [params, changeParams] = useUrlParams();
  const inUrl = useMemo(() => readResultView(params), [params]);
  const [ahead, setAhead] = useState<ResultView>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const lastWrite = useRef(0);
  if (ahead && JSON.stringify(ahead) === JSON.stringify(inUrl)) setAhead(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  const view = ahead ?? inUrl;
  const change = (news: Partial<ResultView>): void => {
    const next = { ...view, ...news };
    const write = (): void => {
      lastWrite.current = performance.now();
      changeParams(resultViewParams(next));
    };
    setAhead(next);
    clearTimeout(timer.current);
    if ('words' in news && performance.now() - lastWrite.current < TYPING_PAUSE_MS)
      timer.current = setTimeout(write, TYPING_PAUSE_MS);
    else write();
  };
  return [view, change];
}
