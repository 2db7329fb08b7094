import { useSyncExternalStore } from 'react';
import { currentSearch, isLeaving, pushSearch, replaceSearch, subscribe } from './history';
import { withChanges, type ParamChanges } from './paramValues';

/** A parameter that changes again this soon is being typed or dragged, and goes to the address bar after a pause. */
const BURST_MS = 450;
const PAUSE_MS = 150;

const changedAt = new Map<string, number>();
let parsed = { search: '', params: new URLSearchParams() };

/** The page's view state. It is one object for as long as it says the same, so do not change it. */
export function currentParams(): URLSearchParams {
  const search = currentSearch();
  if (search !== parsed.search) parsed = { search, params: new URLSearchParams(search) };
  return parsed.params;
}

export const useUrlParams = (): URLSearchParams => useSyncExternalStore(subscribe, currentParams);

/** One parameter, or the empty string. Only a change of that one renders the component again. */
export const useParam = (name: string): string =>
  useSyncExternalStore(subscribe, () => currentParams().get(name) ?? '');

/** Changes the current entry of the history. */
export function setParams(changes: ParamChanges): void {
  const before = currentParams();
  const search = withChanges(before, changes);
  if (isLeaving() || search === String(before)) return;
  const now = performance.now();
  const isBurst = Object.keys(changes).some((name) => now - (changedAt.get(name) ?? -Infinity) < BURST_MS);
  for (const name of Object.keys(changes)) changedAt.set(name, now);
  replaceSearch(search, isBurst ? PAUSE_MS : 0);
}

/** Adds an entry to the history, for Back to undo. */
export function pushParams(changes: ParamChanges): void {
  const search = withChanges(currentParams(), changes);
  if (!isLeaving() && search !== String(currentParams())) pushSearch(search);
}
