// @vitest-environment jsdom
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { DraggableManager, updateTypes } from './DraggableManager';

const CALLBACKS = ['onMouseEnter', 'onMouseLeave', 'onMouseMove', 'onDragStart', 'onDragMove', 'onDragEnd'];

afterEach(() => document.body.replaceChildren());

function fire(target, type, init = {}) {
  const kinds = { pointer: PointerEvent, mouse: MouseEvent, key: KeyboardEvent };
  const Kind = kinds[/^(pointer|mouse|key)/.exec(type)?.[0]] ?? Event;
  const event = new Kind(type, { bubbles: true, cancelable: true, buttons: 1, pointerId: 1, ...init });
  target.dispatchEvent(event);
  return event;
}

/** An element from 100 to 300, with both its mouse and its pointer events piped in. */
function setUp({ bounds, ...options } = {}) {
  const log = [];
  const updates = [];
  const record = (name) => (update) => {
    updates.push(update);
    log.push(`${name} ${update.x}${update.cancelled ? ' cancelled' : ''}`);
  };
  const getBounds = vi.fn(() => ({ clientXLeft: 100, width: 200, ...bounds }));
  const callbacks = Object.fromEntries(CALLBACKS.map((name) => [name, record(name)]));
  const manager = new DraggableManager({ getBounds, ...callbacks, ...options });
  onTestFinished(() => manager.dispose());
  const element = document.body.appendChild(document.createElement('div'));
  for (const family of ['mouse', 'pointer']) {
    for (const name of ['Down', 'Enter', 'Move', 'Leave']) {
      element.addEventListener(family + name.toLowerCase(), manager[`handleMouse${name}`]);
    }
  }
  return { manager, element, getBounds, log, updates };
}

describe.each(['mouse', 'pointer'])('with %s events', (family) => {
  function midDrag() {
    const parts = setUp();
    fire(parts.element, `${family}down`, { clientX: 120 });
    fire(document.body, `${family}move`, { clientX: 150 });
    parts.log.length = 0;
    return parts;
  }

  it('reports hovering, and only dragging during a drag', () => {
    const { manager, element, log, updates } = setUp({ tag: 'ruler' });
    const steps = ['enter', 'move', 'down', 'move', 'leave', 'enter', 'up', 'move', 'leave'];
    const dragging = steps.map((step, i) => {
      fire(element, family + step, { clientX: 100 + i });
      return Number(manager.isDragging());
    });
    expect(dragging.join('')).toBe('001111000');
    expect(log.join()).toBe(
      'onMouseEnter 0,onMouseMove 1,onDragStart 2,onDragMove 3,onDragEnd 6,onMouseMove 7,onMouseLeave 8',
    );
    expect(new Set(updates.map(({ type }) => type))).toEqual(new Set(Object.values(updateTypes)));
    expect(updates[2]).toEqual({
      event: expect.any(MouseEvent),
      manager,
      tag: 'ruler',
      type: 'DRAG_START',
      value: 0.01,
      x: 2,
      cancelled: false,
    });
  });

  it('heeds only the primary button', () => {
    const { element, log } = setUp();
    fire(element, `${family}down`, { clientX: 110, button: 2 });
    fire(element, `${family}down`, { clientX: 120 });
    fire(element, `${family}up`, { clientX: 130, button: 2 });
    expect(log).toEqual(['onDragStart 20']);
  });

  it('follows the pointer out of the window, whoever stops propagation', () => {
    const { element, log } = midDrag();
    element.addEventListener(`${family}up`, (event) => event.stopPropagation());
    fire(element, `${family}up`, { clientX: -50, buttons: 0 });
    expect(log).toEqual(['onDragEnd -150']);
  });

  it.each([
    ['a move with no button down', () => fire(window, `${family}move`, { clientX: 290, buttons: 0 })],
    ['the window losing focus', () => fire(window, 'blur')],
  ])('ends where it was on %s', (_, lose) => {
    const { log } = midDrag();
    lose();
    fire(window, `${family}up`, { clientX: 200 });
    expect(log).toEqual(['onDragEnd 50']);
  });

  it('goes on when an element loses focus', () => {
    const { manager, element } = midDrag();
    fire(element, 'blur');
    expect(manager.isDragging()).toBe(true);
  });

  it('cancels on Escape, and keeps that key press to itself', () => {
    const { element, log } = midDrag();
    element.addEventListener('keydown', ({ key }) => log.push(key));
    for (const key of ['a', 'Escape', 'Escape']) fire(element, 'keydown', { key });
    fire(window, `${family}up`, { clientX: 200 });
    expect(log).toEqual(['a', 'onDragEnd 20 cancelled', 'Escape']);
  });

  it('prevents text selection only while dragging', () => {
    const { element } = midDrag();
    expect(fire(element, 'selectstart').defaultPrevented).toBe(true);
    fire(window, `${family}up`);
    expect(fire(element, 'selectstart').defaultPrevented).toBe(false);
  });

  it('is silent once disposed', () => {
    const { manager, element, log } = midDrag();
    manager.dispose();
    for (const step of ['move', 'up', 'down']) fire(element, family + step);
    expect([log, manager.isDragging()]).toEqual([[], false]);
    expect(fire(element, 'keydown', { key: 'Escape' }).defaultPrevented).toBe(false);
  });
});

describe('pointers', () => {
  it('follows only the finger that began the drag', () => {
    const { element, log } = setUp();
    fire(element, 'pointerdown', { clientX: 120, pointerType: 'touch' });
    for (const step of ['down', 'move', 'up', 'cancel']) fire(element, `pointer${step}`, { pointerId: 2 });
    fire(element, 'pointermove', { clientX: 130 });
    fire(element, 'pointercancel');
    expect(log).toEqual(['onDragStart 20', 'onDragMove 30', 'onDragEnd 20 cancelled']);
  });

  it('ignores the mouse events that echo a move or a tap', () => {
    const { element, log } = setUp();
    for (const type of ['pointermove', 'mousemove', 'pointerdown', 'pointerup', 'mousedown', 'mouseup']) {
      fire(element, type, { clientX: 110 });
    }
    expect(log).toEqual(['onMouseMove 10', 'onDragStart 10', 'onDragEnd 10']);
  });

  it('takes a leave event piped into handleMouseMove for what it is', () => {
    const { manager, log } = setUp();
    manager.handleMouseMove(new MouseEvent('mouseleave', { clientX: 100 }));
    expect(log).toEqual(['onMouseLeave 0']);
  });
});

describe('bounds', () => {
  it.each([
    [{ minValue: 0.1, maxValue: 0.75 }, 0, { x: 20, value: 0.1 }],
    [{ minValue: 0.1, maxValue: 0.75 }, 999, { x: 150, value: 0.75 }],
    [{ minValue: 0 }, 50, { x: 0, value: 0 }],
    [{}, 500, { x: 400, value: 2 }],
    [{ width: 0 }, 100, { x: 0, value: 0 }],
  ])('%j map %d to %j', (bounds, clientX, expected) => {
    const { element, updates } = setUp({ bounds });
    fire(element, 'mousemove', { clientX });
    expect(updates).toMatchObject([expected]);
  });

  it.each([
    [undefined, 3],
    [false, 2],
  ])('are read lazily and cached (resetBoundsOnResize: %s)', (resetBoundsOnResize, reads) => {
    const { manager, element, getBounds } = setUp({ tag: 't', resetBoundsOnResize });
    expect(getBounds).not.toHaveBeenCalled();
    for (const type of ['mouseenter', 'mousemove', 'mousedown']) fire(element, type);
    expect(getBounds.mock.calls).toEqual([['t']]);
    manager.resetBounds();
    fire(element, 'mousemove');
    fire(window, 'resize');
    fire(element, 'mousemove');
    expect(getBounds).toHaveBeenCalledTimes(reads);
  });
});
