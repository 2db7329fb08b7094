import { useSyncExternalStore } from 'react';

type Theme = 'light' | 'dark';

const listeners = new Set<() => void>();

const currentTheme = (): Theme => (document.documentElement.dataset.theme === 'dark' ? 'dark' : 'light');

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  for (const listener of listeners) listener();
}

/** For what CSS does not reach, such as a canvas, which must be drawn again when the theme changes. */
export const useTheme = (): Theme => useSyncExternalStore(subscribe, currentTheme);

/** The current value of a token in theme.css, such as `--danger`. */
export const token = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
