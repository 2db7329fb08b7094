import { useState, type CSSProperties, type ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../../store/hooks';
import { setPreferences } from '../../../store/preferences';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { lazyComponent } from '../../../ui/lazyComponent';
import { Splitter } from '../../../ui/Splitter';
import { useTraceView } from '../context';

export const SpanDetails = lazyComponent(() => import('./SpanDetails'));

const DEFAULT_SHARE = 0.32;

export function SidePanel({ span }: { span: SpanIndex }): ReactElement {
  const dispatch = useAppDispatch();
  const { select } = useTraceView();
  const [draggedShare, setDraggedShare] = useState<number | null>(null);
  const share = useAppSelector((state) => draggedShare ?? state.preferences.sidePanelWidth ?? DEFAULT_SHARE);
  const resize = (boundary: number, done: boolean): void => {
    setDraggedShare(done ? null : 1 - boundary);
    if (done) dispatch(setPreferences({ sidePanelWidth: 1 - boundary }));
  };
  return (
    <>
      <Splitter label="Width of the side panel" value={1 - share} min={0.3} max={0.8} onChange={resize} />
      <aside
        className="side-panel"
        aria-label="Span details"
        style={{ '--width': `${share * 100}%` } as CSSProperties}
        data-own-arrows
      >
        <SpanDetails span={span} onClose={() => select(NO_SPAN)} />
      </aside>
    </>
  );
}
