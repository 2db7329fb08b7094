import { useAppSelector } from '../../store/hooks';
import { useConfig } from '../../store/useConfig';

export function useDetailMode(): 'inline' | 'sidepanel' {
  const { enableSidePanel, defaultDetailPanelMode } = useConfig().traceTimeline;
  const chosen = useAppSelector((state) => state.preferences.detailMode);
  return enableSidePanel ? (chosen ?? defaultDetailPanelMode) : 'inline';
}

export function useShowCriticalPath(): boolean {
  const { criticalPathEnabled } = useConfig();
  return useAppSelector((state) => state.preferences.showCriticalPath ?? true) && criticalPathEnabled;
}
