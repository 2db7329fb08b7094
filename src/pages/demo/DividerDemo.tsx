import { useRef, useState, type ReactElement } from 'react';
import type { DraggingUpdate } from '../../ui/draggable/DraggableManager';
import { useDraggable } from '../../ui/draggable/useDraggable';
import { moveByKey } from './moveByKey';
import { percent, UpdateReadout } from './UpdateReadout';

const MIN = 0.02;
const MAX = 0.98;

export function DividerDemo(): ReactElement {
  const realm = useRef<HTMLDivElement>(null);
  const [position, setPosition] = useState(0.25);
  const [dragged, setDragged] = useState<number | null>(null);
  const [update, setUpdate] = useState<DraggingUpdate | null>(null);

  const follow = (latest: DraggingUpdate): void => {
    setUpdate(latest);
    setDragged(latest.value);
  };
  const manager = useDraggable({
    tag: 'divider',
    getBounds: () => {
      const { left, width } = realm.current!.getBoundingClientRect();
      return { clientXLeft: left, width, minValue: MIN, maxValue: MAX };
    },
    onDragStart: follow,
    onDragMove: follow,
    onDragEnd: (latest) => {
      setUpdate(latest);
      setDragged(null);
      if (!latest.cancelled) setPosition(latest.value);
    },
  });

  const shown = dragged ?? position;
  return (
    <section aria-labelledby="divider-demo">
      <h2 id="divider-demo">Divider</h2>
      <p>
        Drag the divider; it stops at 2% and 98%. <kbd>Esc</kbd> cancels a drag. With the divider focused, <kbd>←</kbd>{' '}
        <kbd>→</kbd> <kbd>Home</kbd> <kbd>End</kbd> move it.
      </p>
      <div className="demo-realm" ref={realm}>
        <div className="demo-range" style={{ left: 0, width: percent(shown) }}>
          {percent(shown)}
        </div>
        <div
          className="demo-divider"
          style={{ left: percent(shown) }}
          data-dragging={dragged !== null || undefined}
          role="separator"
          tabIndex={0}
          aria-label="Divider"
          aria-orientation="vertical"
          aria-valuemin={MIN * 100}
          aria-valuemax={MAX * 100}
          aria-valuenow={Math.round(shown * 100)}
          onPointerDown={manager.handleMouseDown}
          onKeyDown={(event) => setPosition(moveByKey(event, position, MIN, MAX) ?? position)}
        />
      </div>
      <UpdateReadout update={update} />
    </section>
  );
}
