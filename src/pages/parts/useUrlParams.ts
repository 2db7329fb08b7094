import { useCallback, useEffect, useEffectEvent, useMemo, useState } from 'react';
import { useLocation, useNavigate } from 'react-router';

/** An empty value removes its parameter, and a list repeats it. */
export type ParamChanges = Record<string, string | number | undefined | readonly string[]>;

/** `step` makes an entry in the history, for Back to undo. */
export type ChangeParams = (changes: ParamChanges, how?: 'step') => void;

export function withChanges(search: string, changes: ParamChanges): string {
  const params = new URLSearchParams(search);
  for (const [name, value = ''] of Object.entries(changes)) {
    params.delete(name);
    for (const one of [value].flat()) if (one !== '') params.append(name, String(one));
  }
  return String(params);
}

/** The page's state, which is its query string. */
export function useUrlParams(): [URLSearchParams, ChangeParams] {
  const { pathname, search, state } = useLocation();
  const navigate = useNavigate();
  const change = useCallback<ChangeParams>(
    (changes, how) => {
      // The window's location, since the router's can lag behind it.
      const next = withChanges(location.search, changes);
      if (!location.pathname.endsWith(pathname) || next === withChanges(location.search, {})) return;
      void navigate({ search: next }, { replace: how !== 'step', state });
    },
    [navigate, pathname, state],
  );
  return [useMemo(() => new URLSearchParams(search), [search]), change];
}

/** Browsers refuse a page that changes its URL too often. */
const TYPING_PAUSE_MS = 200;

/** A parameter that is typed. It gets to the URL after a pause. */
export function useTypedParam(name: string): [string, (text: string) => void] {
  const [params, change] = useUrlParams();
  const inUrl = params.get(name) ?? '';
  const [typed, setTyped] = useState<string>();
  if (typed === inUrl) setTyped(undefined);
  const write = useEffectEvent(() => change({ [name]: typed }));
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(write, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return [typed ?? inUrl, setTyped];
}

export function oneOf<Value extends string>(param: string | null, values: readonly Value[], usual: Value): Value {
  return values.find((value) => value === param) ?? usual;
}

/** A whole number, or Infinity for `all`. */
export function countOf(param: string | null, usual: number, least = 1): number {
  if (param === 'all') return Infinity;
  return /^\d{1,9}$/.test(param ?? '') && Number(param) >= least ? Number(param) : usual;
}

export const countParam = (count: number): string => (count === Infinity ? 'all' : String(count));
