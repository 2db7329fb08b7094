import { useCallback, useSyncExternalStore } from 'react';

/** A phone, upright. Style sheets use the same width. */
export const PHONE_PX = 600;

/** Whether the window is narrower than this, for a layout that CSS cannot make alone. */
export function useIsNarrow(widthPx: number): boolean {
  const query = `(width < ${widthPx}px)`;
  const subscribe = useCallback(
    (listener: () => void) => {
      const media = matchMedia(query);
      media.addEventListener('change', listener);
      return () => media.removeEventListener('change', listener);
    },
    [query],
  );
  return useSyncExternalStore(subscribe, () => matchMedia(query).matches);
}
