import { useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { store } from '../../store/store';
import { urlChanged, viewClosed, viewOpened, type ViewParams } from '../../store/traceView';
import { pathOf, readAddress, withTraces, type Address, type Side } from './address';

const WRITE_DELAY_MS = 150;

/** The window's, since the router's location can lag behind our own writes. */
const currentAddress = (): Address => readAddress(location.pathname, location.search);

interface AddressState extends Omit<Address, 'params'> {
  /** Whether the store's view state is that of this pair yet. */
  ready: boolean;
  choose: (chosen: Partial<Record<Side, string>>) => void;
}

/** Reads the pair from the URL, and keeps the store's view parameters and the URL in step. */
export function useAddress(): AddressState {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const routed = useLocation();
  const { a, b, cohort } = readAddress(routed.pathname, routed.search);
  const pair = JSON.stringify([a, b]);
  /** What the URL said when the store last read or wrote it. */
  const agreed = useRef('');

  useLayoutEffect(() => {
    agreed.current = pathOf(currentAddress());
    dispatch(viewOpened({ traceKey: pair, params: currentAddress().params }));
    return () => void dispatch(viewClosed());
  }, [dispatch, pair]);

  useLayoutEffect(() => {
    if (pathOf(currentAddress()) === agreed.current) return;
    agreed.current = pathOf(currentAddress());
    dispatch(urlChanged(currentAddress().params));
  }, [dispatch, routed]);

  function write(params: ViewParams, replace: boolean): void {
    const path = pathOf({ ...currentAddress(), params });
    if (pathOf(currentAddress()) !== agreed.current || path === agreed.current) return;
    agreed.current = path;
    void navigate(path, { replace });
  }

  const writeLatest = useEffectEvent(write);
  useEffect(() => {
    let seen = store.getState().traceView;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = store.subscribe(() => {
      const before = seen;
      seen = store.getState().traceView;
      if (seen.params === before.params) return;
      clearTimeout(timer);
      if (seen.steps <= before.steps) timer = setTimeout(() => writeLatest(seen.params, true), WRITE_DELAY_MS);
      else for (const state of [before, seen]) writeLatest(state.params, state === before);
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, []);

  return {
    ...{ a, b, cohort },
    ready: useAppSelector((state) => state.traceView.traceKey === pair),
    choose(chosen) {
      write(store.getState().traceView.params, true);
      void navigate(pathOf(withTraces(currentAddress(), chosen)));
    },
  };
}
