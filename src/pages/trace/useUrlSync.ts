import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { pagePath } from '../../store/environment';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { store } from '../../store/store';
import { urlChanged, viewClosed, viewOpened, type ViewParams } from '../../store/traceView';

/** A lone change is written at once. One that follows another closely waits for the burst to end. */
const BURST_MS = 150;

/** How a page keeps its view in the URL. Both go by the window's location, since the router's can lag behind our writes. */
export interface UrlScheme {
  readParams: () => ViewParams;
  /** The route of this page with these parameters. */
  routeWith: (params: ViewParams) => string;
}

interface UrlSync {
  /** Whether the store's view state is that of `viewKey` yet. */
  ready: boolean;
  /** Writes a change that is still waiting, as before leaving. */
  flush: () => void;
}

/** Changes with all that the page reads from the URL, and on leaving the page. */
const stateOfUrl = ({ readParams, routeWith }: UrlScheme): string => `${pagePath()} ${routeWith(readParams())}`;

/** Keeps the store's view parameters and the URL in step, and spells the path as the scheme does. */
export function useUrlSync(viewKey: string, scheme: UrlScheme): UrlSync {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const routed = useLocation();
  /** What the URL said when the store last read or wrote it. */
  const agreed = useRef('');

  useLayoutEffect(() => {
    agreed.current = stateOfUrl(scheme);
    dispatch(viewOpened({ traceKey: viewKey, params: scheme.readParams() }));
    return () => void dispatch(viewClosed());
  }, [dispatch, viewKey, scheme]);

  useLayoutEffect(() => {
    if (stateOfUrl(scheme) === agreed.current) return;
    agreed.current = stateOfUrl(scheme);
    dispatch(urlChanged(scheme.readParams()));
  }, [dispatch, routed, scheme]);

  function write(params: ViewParams, replace: boolean): void {
    const route = scheme.routeWith(params);
    const hasLeft = stateOfUrl(scheme) !== agreed.current;
    if (hasLeft || `${route.split('?')[0]} ${route}` === agreed.current) return;
    const state: unknown = replace ? routed.state : undefined;
    void navigate(route, { replace, state });
    agreed.current = stateOfUrl(scheme);
  }

  const writeLatest = useEffectEvent(write);
  useEffect(() => {
    let seen = store.getState().traceView;
    let lastChange = -Infinity;
    // Later, as the router ignores navigation from a child's first effect.
    let timer = setTimeout(() => writeLatest(seen.params, true));
    const unsubscribe = store.subscribe(() => {
      const before = seen;
      seen = store.getState().traceView;
      if (seen.params === before.params || seen.traceKey === null) return;
      clearTimeout(timer);
      if (seen.steps > before.steps) {
        writeLatest(before.params, true);
        writeLatest(seen.params, false);
        return;
      }
      const isBurst = performance.now() - lastChange < BURST_MS * 3;
      timer = setTimeout(() => writeLatest(seen.params, true), isBurst ? BURST_MS : 0);
      lastChange = performance.now();
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [viewKey]);

  return {
    ready: useAppSelector((state) => state.traceView.traceKey === viewKey),
    flush: () => write(store.getState().traceView.params, true),
  };
}
