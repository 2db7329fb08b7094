import { useLayoutEffect } from 'react';
import { embed } from '../../store/environment';
import { useAppSelector } from '../../store/hooks';
import { useConfig } from '../../store/useConfig';
import { applyTheme } from '../../ui/theme';

/** The embedding page decides first, then the user, then the system. */
export function useAppliedTheme(): void {
  const { enabled } = useConfig().themes;
  const chosen = useAppSelector((state) => state.preferences.theme);
  useLayoutEffect(() => {
    const system = matchMedia('(prefers-color-scheme: dark)');
    const apply = (): void =>
      applyTheme(enabled ? (embed.theme ?? chosen ?? (system.matches ? 'dark' : 'light')) : 'light');
    apply();
    system.addEventListener('change', apply);
    return () => system.removeEventListener('change', apply);
  }, [enabled, chosen]);
}
