import { useLayoutEffect } from 'react';
import { useLocation } from 'react-router';
import { basePath } from '../../store/environment';
import { currentEntry, currentSearch, appHistory } from '../../store/history';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { viewClosed, viewOpened } from '../../store/traceView';

/** Gives a trace, or a pair, fresh row state, and spells the URL as `usualRoute` does. False until that is done. */
export function useOpenView(viewKey: string, usualRoute: () => string): boolean {
  const dispatch = useAppDispatch();
  const shown = useLocation();
  useLayoutEffect(() => {
    const { pathname, state, key } = currentEntry().location;
    const url = basePath + usualRoute().slice(1);
    // An effect before this one may have left the page.
    if (key === shown.key && url !== pathname + currentSearch()) appHistory.replace(url, state);
  }, [shown, usualRoute]);
  useLayoutEffect(() => {
    dispatch(viewOpened(viewKey));
    return () => void dispatch(viewClosed());
  }, [dispatch, viewKey]);
  return useAppSelector((state) => state.traceView.traceKey === viewKey);
}
