import { createPath, NavigationType, parsePath, type Location, type Navigator, type To } from 'react-router';
import { isSharedFile, pageRoot } from './environment';

// The browser's history, for the router and for `urlParams.ts`. The router's own will not do: browsers refuse a page
// that changes its URL as often as a zoom or typing does, so a query string must be able to wait for the address bar,
// and every way of leaving the page must write it first.

/** As React Router spells it, so that the entries of an earlier release keep their state. */
interface EntryState {
  usr?: unknown;
  key?: string;
  idx?: number;
}

const entryState = (): EntryState => (history.state as EntryState | null) ?? {};

function readEntry(action: NavigationType): { action: NavigationType; location: Location } {
  const { pathname = '/', search = '', hash = '' } = isSharedFile ? parsePath(location.hash.slice(1)) : location;
  const { usr = null, key = 'default' } = entryState();
  return { action, location: { pathname, search, hash, state: usr, key } };
}

let entry = readEntry(NavigationType.Pop);
let waiting: { search: string; timer: ReturnType<typeof setTimeout> } | undefined;
const listeners = new Set<() => void>();

/** What the address bar says, and how it came to. */
export const currentEntry = (): typeof entry => entry;

/** The query string, which may be ahead of the address bar's. */
export const currentSearch = (): string => waiting?.search ?? entry.location.search;

/** How many of the tab's entries before this one are ours. */
export const entryIndex = (): number => entryState().idx ?? 0;

let shownPath = entry.location.pathname;

/** The router calls it when it has put a path's page on screen. */
export const noteShown = (path: string): void => void (shownPath = path);

/** Between a navigation and its render, the last effects of the page that was left may still run. */
export const isLeaving = (): boolean => shownPath !== entry.location.pathname;

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function arrive(action: NavigationType): void {
  clearTimeout(waiting?.timer);
  waiting = undefined;
  entry = readEntry(action);
  listeners.forEach((listener) => listener());
}

addEventListener('popstate', () => arrive(NavigationType.Pop));

function createHref(to: To): string {
  const path = typeof to === 'string' ? to : createPath(to);
  return isSharedFile ? pageRoot + path.slice(1) : path;
}

function write(action: NavigationType, to: To, usr: unknown): void {
  const isPush = action === NavigationType.Push;
  const state: EntryState = { usr, key: Math.random().toString(36).slice(2), idx: entryIndex() + Number(isPush) };
  history[isPush ? 'pushState' : 'replaceState'](state, '', createHref(to));
  arrive(action);
}

function flush(): void {
  if (waiting) replaceSearch(waiting.search);
}

export const appHistory: Navigator = {
  createHref,
  go(delta) {
    flush();
    history.go(delta);
  },
  push(to, state) {
    flush();
    write(NavigationType.Push, to, state);
  },
  replace: (to, state) => write(NavigationType.Replace, to, state),
};

export const pushSearch = (search: string): void =>
  appHistory.push({ ...entry.location, search }, entry.location.state);

/** With a delay, `currentSearch` changes at once and the address bar after it. */
export function replaceSearch(search: string, delayMs = 0): void {
  if (delayMs === 0) return appHistory.replace({ ...entry.location, search }, entry.location.state);
  clearTimeout(waiting?.timer);
  waiting = { search, timer: setTimeout(flush, delayMs) };
  listeners.forEach((listener) => listener());
}
