import { useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { DraggingUpdate } from '../../ui/draggable/DraggableManager';
import { useDraggable } from '../../ui/draggable/useDraggable';
import { moveByKey } from './moveByKey';
import { percent, UpdateReadout } from './UpdateReadout';

/** Where the selection began and where it has got to, so `to` may be the smaller. */
interface Region {
  from: number;
  to: number;
}

const describe = ({ from, to }: Region): string => `${percent(Math.min(from, to))} to ${percent(Math.max(from, to))}`;

export function RegionDemo(): ReactElement {
  const realm = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState<number | null>(null);
  const [dragged, setDragged] = useState<Region | null>(null);
  const [selected, setSelected] = useState<Region | null>(null);
  const [update, setUpdate] = useState<DraggingUpdate | null>(null);

  const hover = (latest: DraggingUpdate): void => {
    setUpdate(latest);
    setCursor(latest.type === 'MOUSE_LEAVE' ? null : latest.value);
  };
  const extend = (latest: DraggingUpdate): void => {
    setUpdate(latest);
    setCursor(null);
    setDragged((region) => ({ from: region?.from ?? latest.value, to: latest.value }));
  };
  const manager = useDraggable({
    tag: 'region',
    getBounds: () => {
      const { left, width } = realm.current!.getBoundingClientRect();
      return { clientXLeft: left, width, minValue: 0, maxValue: 1 };
    },
    onMouseEnter: hover,
    onMouseMove: hover,
    onMouseLeave: hover,
    onDragStart: extend,
    onDragMove: extend,
    onDragEnd: (latest) => {
      setUpdate(latest);
      setDragged(null);
      if (latest.cancelled || !dragged) return;
      setSelected(dragged.from === latest.value ? null : { from: dragged.from, to: latest.value });
    },
  });

  const caret = cursor ?? selected?.to ?? 0.5;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setSelected(null);
    const to = moveByKey(event, caret, 0, 1);
    if (to === null) return;
    setCursor(to);
    if (event.shiftKey) setSelected({ from: selected?.to === caret ? selected.from : caret, to });
  };

  const shown = dragged ?? selected;
  return (
    <section aria-labelledby="region-demo">
      <h2 id="region-demo">Region</h2>
      <p>
        Drag to select a region, or click to clear it. With the area focused, <kbd>←</kbd> <kbd>→</kbd> move the cursor,{' '}
        <kbd>Shift</kbd> with them selects, and <kbd>Esc</kbd> clears.
      </p>
      <div
        className="demo-realm demo-region"
        ref={realm}
        role="slider"
        tabIndex={0}
        aria-label="Region"
        aria-valuenow={Math.round(caret * 100)}
        aria-valuetext={`${percent(caret)}, ${shown ? describe(shown) : 'nothing'} selected`}
        onPointerEnter={manager.handleMouseEnter}
        onPointerMove={manager.handleMouseMove}
        onPointerLeave={manager.handleMouseLeave}
        onPointerDown={manager.handleMouseDown}
        onKeyDown={onKeyDown}
      >
        {shown && (
          <div
            className="demo-range"
            style={{ left: percent(Math.min(shown.from, shown.to)), width: percent(Math.abs(shown.to - shown.from)) }}
          >
            {describe(shown)}
          </div>
        )}
        {cursor !== null && <div className="demo-cursor" style={{ left: percent(cursor) }} />}
      </div>
      <UpdateReadout update={update} />
    </section>
  );
}
