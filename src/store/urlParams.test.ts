// @vitest-environment jsdom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { currentEntry, entryIndex, appHistory, noteShown } from './history';
import { currentParams, pushParams, setParams } from './urlParams';

vi.useFakeTimers();

beforeEach(() => {
  vi.advanceTimersByTime(10_000);
  appHistory.push('/page?a=1&b=2', 'state');
  noteShown('/page');
});
afterEach(() => vi.restoreAllMocks());

const type = (name, text) => [...text].forEach((_, at) => setParams({ [name]: text.slice(0, at + 1) }));

async function goBack() {
  const popped = new Promise((resolve) => addEventListener('popstate', resolve, { once: true }));
  history.back();
  await vi.advanceTimersByTimeAsync(10);
  await popped;
}

test('a lone change is in the address bar at once, in its place and without a new entry', () => {
  const index = entryIndex();
  setParams({ a: 'x y', hide: ['p', 'q'] });
  setParams({ b: '' });
  expect(location.search).toBe('?a=x+y&hide=p&hide=q');
  expect([entryIndex(), currentEntry().location.state]).toEqual([index, 'state']);
});

test('a burst is read at once, and written only at its start and its end', () => {
  const writes = vi.spyOn(history, 'replaceState');
  for (let step = 0; step < 300; step++) {
    setParams({ a: `zoom${step}` });
    expect(currentParams().get('a')).toBe(`zoom${step}`);
    vi.advanceTimersByTime(16);
  }
  vi.runAllTimers();
  expect([writes.mock.calls.length, location.search]).toEqual([2, '?a=zoom299&b=2']);
});

test.for([
  ['a step', () => pushParams({ b: 3 }), '/page?a=get&b=3'],
  ['another page', () => appHistory.push('/other'), '/other'],
])('what waits is written before %s, and Back returns to it', async ([, leave, url]) => {
  type('a', 'get');
  leave();
  vi.runAllTimers();
  expect(location.pathname + location.search).toBe(url);
  await goBack();
  expect(String(currentParams())).toBe('a=get&b=2');
});

test('what waits is not written over the entry that Back leads to', async () => {
  pushParams({ b: 3 });
  type('a', 'get');
  await goBack();
  vi.runAllTimers();
  expect([location.search, String(currentParams())]).toEqual(['?a=1&b=2', 'a=1&b=2']);
});

test('a step that changes nothing adds no entry', () => {
  const index = entryIndex();
  pushParams({ a: 1, absent: '' });
  expect(entryIndex()).toBe(index);
});

test('a page that was left cannot change the parameters of the next', () => {
  appHistory.push('/other');
  setParams({ a: 2 });
  pushParams({ b: 3 });
  expect(location.search).toBe('');
});
