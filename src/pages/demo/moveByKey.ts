import type { KeyboardEvent } from 'react';

const STEPS = new Map([
  ['ArrowLeft', -0.01],
  ['ArrowRight', 0.01],
  ['PageDown', -0.1],
  ['PageUp', 0.1],
  ['Home', -1],
  ['End', 1],
]);

/** Where a key press moves `value`, or null if it is not a key for moving. */
export function moveByKey(event: KeyboardEvent, value: number, min: number, max: number): number | null {
  const step = STEPS.get(event.key);
  if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return null;
  event.preventDefault();
  return Math.min(max, Math.max(min, value + step));
}
