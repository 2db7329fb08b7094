// @vitest-environment jsdom
import { act } from 'react';
import { createRoot } from 'react-dom/client';
import { beforeEach, expect, it, vi } from 'vitest';
import DraggableDemoPage from './DraggableDemoPage';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

let divider, region;

beforeEach(() => {
  vi.spyOn(Element.prototype, 'getBoundingClientRect').mockReturnValue({ left: 0, width: 100 });
  const holder = document.body.appendChild(document.createElement('div'));
  const root = createRoot(holder);
  act(() => root.render(<DraggableDemoPage />));
  [divider, region] = holder.querySelectorAll('[role=separator], [role=slider]');
  return () => act(() => root.unmount());
});

const send = (element, event) => act(() => void element.dispatchEvent(event));
const point = (element, step, clientX) =>
  send(element, new PointerEvent(`pointer${step}`, { bubbles: true, buttons: 1, clientX }));
const press = (element, key, shiftKey) => send(element, new KeyboardEvent('keydown', { bubbles: true, key, shiftKey }));
const position = () => divider.getAttribute('aria-valuenow');

it('moves the divider by drag and by key, and puts it back on Escape', () => {
  point(divider, 'down', 26);
  point(divider, 'move', 60);
  expect(position()).toBe('60');
  expect(divider.closest('section').querySelector('dl').textContent).toContain('typeDRAG_MOVEx60value0.600');
  press(divider, 'Escape');
  expect(position()).toBe('25');
  point(divider, 'down', 25);
  point(divider, 'up', 500);
  press(divider, 'ArrowLeft');
  expect(position()).toBe('97');
});

it('selects a region by drag and by key', () => {
  point(region, 'down', 70);
  point(region, 'up', 20);
  expect(region.textContent).toBe('20.0% to 70.0%');
  point(region, 'down', 5);
  press(region, 'Escape');
  expect(region.textContent).toBe('20.0% to 70.0%');
  press(region, 'Escape');
  expect(region.textContent).toBe('');
  press(region, 'PageUp', true);
  press(region, 'ArrowRight', true);
  expect(region.textContent).toBe('50.0% to 61.0%');
});
