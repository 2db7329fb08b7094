import { useEffect, useLayoutEffect, useRef } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { useAppDispatch } from '../../store/hooks';
import { tracePath } from '../../store/paths';
import { store } from '../../store/store';
import { urlChanged, viewClosed, viewOpened, type ViewParams } from '../../store/traceView';
import { traceKey } from '../../trace/ids';

/** A lone change is written at once. One that follows another closely waits for the burst to end. */
const BURST_MS = 150;

const paramsOf = (search: string): ViewParams => Object.fromEntries(new URLSearchParams(search));

function withoutEmpty(params: ViewParams): Record<string, string> {
  return Object.fromEntries(Object.entries(params).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

const queryOf = (params: ViewParams): string => new URLSearchParams(withoutEmpty(params)).toString();

/** Keeps the store's view parameters and the URL in step, and spells the ID in the URL as the trace does. */
export function useUrlSync(traceId: string): void {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const routed = useLocation();
  const latest = useRef({ navigate, routed });
  /** What the URL said when the store last read or wrote it. */
  const agreed = useRef('');

  useLayoutEffect(() => {
    latest.current = { navigate, routed };
  });

  useLayoutEffect(() => {
    const params = paramsOf(location.search);
    agreed.current = queryOf(params);
    dispatch(viewOpened({ traceKey: traceKey(traceId), params }));
    return () => void dispatch(viewClosed());
  }, [dispatch, traceId]);

  // The window's location, since the router's can lag behind our own writes.
  useLayoutEffect(() => {
    const params = paramsOf(location.search);
    if (queryOf(params) === agreed.current) return;
    agreed.current = queryOf(params);
    dispatch(urlChanged(params));
  }, [dispatch, routed]);

  useEffect(() => {
    let seen = store.getState().traceView;
    let lastChange = -Infinity;
    let path = location.pathname;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const write = (params: ViewParams, replace: boolean): void => {
      clearTimeout(timer);
      const left = location.pathname !== path || queryOf(paramsOf(location.search)) !== agreed.current;
      const respelled = !path.endsWith(tracePath(traceId));
      if (left || (queryOf(params) === agreed.current && !respelled)) return;
      agreed.current = queryOf(params);
      const state: unknown = replace ? latest.current.routed.state : undefined;
      void latest.current.navigate(tracePath(traceId, withoutEmpty(params)), { replace, state });
      path = location.pathname;
    };
    // Later, as the router ignores navigation from a child's first effect.
    timer = setTimeout(() => write(seen.params, true));
    const unsubscribe = store.subscribe(() => {
      const before = seen;
      seen = store.getState().traceView;
      if (seen.params === before.params || seen.traceKey === null) return;
      if (seen.steps > before.steps) {
        write(before.params, true);
        write(seen.params, false);
        return;
      }
      clearTimeout(timer);
      timer = setTimeout(() => write(seen.params, true), performance.now() - lastChange < BURST_MS * 3 ? BURST_MS : 0);
      lastChange = performance.now();
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [traceId]);
}
