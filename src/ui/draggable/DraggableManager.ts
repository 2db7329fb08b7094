import type { MouseEvent as ReactMouseEvent } from 'react';

export const updateTypes = {
  DRAG_END: 'DRAG_END',
  DRAG_MOVE: 'DRAG_MOVE',
  DRAG_START: 'DRAG_START',
  MOUSE_ENTER: 'MOUSE_ENTER',
  MOUSE_LEAVE: 'MOUSE_LEAVE',
  MOUSE_MOVE: 'MOUSE_MOVE',
} as const;

export type UpdateType = keyof typeof updateTypes;

/** A mouse or pointer event, native or React's. */
export type DraggableEvent = MouseEvent | ReactMouseEvent;

/** `minValue` and `maxValue` are fractions of `width`. Without them, values run past 0 and 1. */
export interface DraggableBounds {
  clientXLeft: number;
  width: number;
  minValue?: number;
  maxValue?: number;
}

export interface DraggingUpdate {
  /** The latest mouse or pointer event, also when a key or a loss of focus ends the drag. */
  event: DraggableEvent;
  manager: DraggableManager;
  tag: string | undefined;
  type: UpdateType;
  /** `x` as a fraction of the width. */
  value: number;
  /** Pixels from `clientXLeft`. */
  x: number;
  /** True on the `DRAG_END` of an abandoned drag, whose `value` and `x` are those of its start. */
  cancelled: boolean;
}

export interface DraggableManagerOptions {
  /** Called when first needed, and cached until the bounds are reset. */
  getBounds: (tag: string | undefined) => DraggableBounds;
  onMouseEnter?: (update: DraggingUpdate) => void;
  onMouseLeave?: (update: DraggingUpdate) => void;
  onMouseMove?: (update: DraggingUpdate) => void;
  onDragStart?: (update: DraggingUpdate) => void;
  onDragMove?: (update: DraggingUpdate) => void;
  onDragEnd?: (update: DraggingUpdate) => void;
  /** True unless set. */
  resetBoundsOnResize?: boolean;
  /** Also reset them when the pointer enters, leaves or presses. False unless set. */
  resetBoundsOnPointer?: boolean;
  tag?: string;
}

type Position = Pick<DraggingUpdate, 'value' | 'x'>;

interface Drag {
  /** Undefined if a mouse event began the drag. */
  pointerId: number | undefined;
  start: Position;
  latest: Position;
  event: DraggableEvent;
}

const CALLBACKS = {
  DRAG_END: 'onDragEnd',
  DRAG_MOVE: 'onDragMove',
  DRAG_START: 'onDragStart',
  MOUSE_ENTER: 'onMouseEnter',
  MOUSE_LEAVE: 'onMouseLeave',
  MOUSE_MOVE: 'onMouseMove',
} as const;

const PRIMARY_BUTTON = 0;
const PRIMARY_BUTTON_BIT = 1;

const isPointerEvent = (event: DraggableEvent): event is PointerEvent => event.type.startsWith('pointer');
const pointerIdOf = (event: DraggableEvent): number | undefined =>
  isPointerEvent(event) ? event.pointerId : undefined;

function positionOf({ clientX }: DraggableEvent, bounds: DraggableBounds): Position {
  const { clientXLeft, width, minValue = -Infinity, maxValue = Infinity } = bounds;
  const x = clientX - clientXLeft;
  const unclamped = width > 0 ? x / width : 0;
  const value = Math.min(maxValue, Math.max(minValue, unclamped));
  return { value, x: value === unclamped ? x : value * width };
}

/**
 * Turns the events piped into its `handleMouse*` methods into horizontal positions, and follows a drag across the whole
 * window. It moves nothing itself. For touch, the element needs `touch-action: pan-y` or `none`, or the browser takes
 * the gesture for scrolling and the drag is canceled.
 */
export class DraggableManager {
  #options: DraggableManagerOptions | undefined;
  #bounds: DraggableBounds | undefined;
  #drag: Drag | undefined;
  #stopListening: (() => void)[] = [];
  /** Browsers echo pointer events as mouse events, so where both are piped in, only the first kind counts. */
  readonly #fedByPointer = new Set<UpdateType>();

  constructor(options: DraggableManagerOptions) {
    this.#options = options;
  }

  get tag(): string | undefined {
    return this.#options?.tag;
  }

  /** Replaces the options, even in mid-drag. A disposed manager works again afterwards. */
  setOptions(options: DraggableManagerOptions): void {
    this.#options = options;
  }

  isDragging(): boolean {
    return this.#drag !== undefined;
  }

  readonly resetBounds = (): void => {
    this.#bounds = undefined;
    window.removeEventListener('resize', this.resetBounds);
  };

  /** Abandons the drag, if there is one, as Escape does. */
  readonly cancelDrag = (): void => this.#endDrag(true);

  /** Drops every listener and option. A drag in progress stops without a callback. */
  dispose(): void {
    this.#forgetDrag();
    this.resetBounds();
    this.#options = undefined;
  }

  readonly handleMouseEnter = (event: DraggableEvent): void => this.#hover('MOUSE_ENTER', event);

  readonly handleMouseLeave = (event: DraggableEvent): void => this.#hover('MOUSE_LEAVE', event);

  /** Also takes enter and leave events, so one handler can serve all three. */
  readonly handleMouseMove = (event: DraggableEvent): void => {
    if (event.type.endsWith('enter')) this.handleMouseEnter(event);
    else if (event.type.endsWith('leave')) this.handleMouseLeave(event);
    else this.#hover('MOUSE_MOVE', event);
  };

  readonly handleMouseDown = (event: DraggableEvent): void => {
    if (event.button !== PRIMARY_BUTTON || !this.#accepts('DRAG_START', event)) return;
    if (this.#options?.resetBoundsOnPointer) this.resetBounds();
    const start = this.#locate(event);
    this.#drag = { pointerId: pointerIdOf(event), start, latest: start, event };
    this.#followDrag(isPointerEvent(event) ? 'pointer' : 'mouse');
    this.#emit('DRAG_START', event, start);
  };

  #accepts(type: UpdateType, event: DraggableEvent): boolean {
    if (!this.#options || this.#drag) return false;
    if (isPointerEvent(event)) this.#fedByPointer.add(type);
    return isPointerEvent(event) || !this.#fedByPointer.has(type);
  }

  #hover(type: UpdateType, event: DraggableEvent): void {
    if (!this.#accepts(type, event)) return;
    if (type !== 'MOUSE_MOVE' && this.#options?.resetBoundsOnPointer) this.resetBounds();
    if (this.#options?.[CALLBACKS[type]]) this.#emit(type, event, this.#locate(event));
  }

  #locate(event: DraggableEvent): Position {
    if (!this.#bounds) {
      const { getBounds, tag, resetBoundsOnResize = true } = this.#options!;
      this.#bounds = getBounds(tag);
      // Only while there is something to reset, so a manager that is made and never used leaks nothing.
      if (resetBoundsOnResize) window.addEventListener('resize', this.resetBounds);
    }
    return positionOf(event, this.#bounds);
  }

  #emit(type: UpdateType, event: DraggableEvent, position: Position, cancelled = false): void {
    this.#options?.[CALLBACKS[type]]?.({ event, manager: this, tag: this.tag, type, ...position, cancelled });
  }

  /** In the capture phase, so that no element can hide an event from a drag. */
  #listen<Name extends keyof WindowEventMap>(name: Name, listener: (event: WindowEventMap[Name]) => void): void {
    window.addEventListener(name, listener, true);
    this.#stopListening.push(() => window.removeEventListener(name, listener, true));
  }

  #followDrag(family: 'pointer' | 'mouse'): void {
    const drag = this.#drag!;
    const isOurs = (event: MouseEvent): boolean => pointerIdOf(event) === drag.pointerId;
    const moveTo = (event: MouseEvent): void => {
      drag.event = event;
      drag.latest = this.#locate(event);
    };
    this.#listen(`${family}move`, (event) => {
      if (!isOurs(event)) return;
      // The button came up where the page could not see it.
      if ((event.buttons & PRIMARY_BUTTON_BIT) === 0) return this.#endDrag(false);
      moveTo(event);
      this.#emit('DRAG_MOVE', event, drag.latest);
    });
    this.#listen(`${family}up`, (event) => {
      if (!isOurs(event) || event.button !== PRIMARY_BUTTON) return;
      moveTo(event);
      this.#endDrag(false);
    });
    this.#listen('pointercancel', (event) => {
      if (isOurs(event)) this.cancelDrag();
    });
    this.#listen('blur', (event) => {
      // Pressing also blurs the focused element, which is no reason to stop.
      if (!(event.target instanceof Node)) this.#endDrag(false);
    });
    this.#listen('keydown', (event) => {
      if (event.key !== 'Escape') return;
      event.preventDefault();
      event.stopImmediatePropagation();
      this.cancelDrag();
    });
    this.#listen('selectstart', (event) => event.preventDefault());
    this.#listen('dragstart', (event) => event.preventDefault());
  }

  #endDrag(cancelled: boolean): void {
    const drag = this.#drag;
    this.#forgetDrag();
    if (drag) this.#emit('DRAG_END', drag.event, cancelled ? drag.start : drag.latest, cancelled);
  }

  #forgetDrag(): void {
    this.#drag = undefined;
    for (const stop of this.#stopListening.splice(0)) stop();
  }
}
