// @vitest-environment jsdom
import { act, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, it } from 'vitest';
import { useDraggable } from './useDraggable';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

it('keeps one working manager through StrictMode, new callbacks and moved layout, until unmounted', () => {
  const log = [];
  const managers = new Set();
  function Handle({ name, left }) {
    const record = ({ type, x, manager }) => {
      managers.add(manager);
      log.push(`${name} ${type} ${x}`);
    };
    const manager = useDraggable({
      getBounds: () => ({ clientXLeft: left, width: 100 }),
      onMouseEnter: record,
      onDragStart: record,
      onDragEnd: record,
    });
    return <div onPointerEnter={manager.handleMouseEnter} onPointerDown={manager.handleMouseDown} />;
  }
  const holder = document.body.appendChild(document.createElement('div'));
  const root = createRoot(holder);
  const show = (name, left) =>
    act(() =>
      root.render(
        <StrictMode>
          <Handle name={name} left={left} />
        </StrictMode>,
      ),
    );
  const fire = (type) =>
    (holder.firstChild ?? holder).dispatchEvent(new PointerEvent(type, { bubbles: true, clientX: 50, buttons: 1 }));

  show('a', 0);
  fire('pointerdown');
  show('b', 10);
  fire('pointerup');
  fire('pointerover');
  show('c', 20);
  fire('pointerdown');
  act(() => root.unmount());
  fire('pointerup');

  expect(log).toEqual(['a DRAG_START 50', 'b DRAG_END 50', 'b MOUSE_ENTER 40', 'c DRAG_START 30']);
  expect([...managers].map((manager) => manager.isDragging())).toEqual([false]);
});
