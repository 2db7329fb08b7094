// These look at a viewer from outside, as a user would, so that they work on any viewer. What they run in the page is
// given as text, since a compiler may add helpers to a function that the page does not have.
import type { Page } from '@playwright/test';
import { NEEDLE_VALUE, ROOT_OPERATION } from './syntheticTrace';

export const now = (page: Page): Promise<number> => page.evaluate('performance.now()');

/** The page's clock at the first frame in which the expression is true. */
export async function when(page: Page, expression: string): Promise<number> {
  const found = await page.waitForFunction(`(${expression}) && performance.now()`, null, { polling: 'raf' });
  return (await found.jsonValue()) as number;
}

/** Whether at least `least` text nodes inside the viewport match `pattern`. */
export const showsText = (pattern: string, least = 1): string => `(() => {
  const walker = document.createTreeWalker(document.body ?? document, NodeFilter.SHOW_TEXT);
  const matcher = new RegExp(${JSON.stringify(pattern)});
  let seen = 0;
  while (seen < ${least} && walker.nextNode()) {
    if (!matcher.test(walker.currentNode.data)) continue;
    const box = walker.currentNode.parentElement.getBoundingClientRect();
    if (box.height > 0 && box.bottom > 0 && box.top < innerHeight) seen++;
  }
  return seen >= ${least};
})()`;

/** The page's clock once the root's row and the rows below it are on screen. */
export async function rowsShown(page: Page): Promise<number> {
  await when(page, showsText('service-\\d+', 10));
  return when(page, showsText(ROOT_OPERATION));
}

/** From `act` until the expression is true. */
export async function timeUntil(page: Page, act: () => Promise<unknown>, expression: string): Promise<number> {
  const from = await now(page);
  await act();
  return (await when(page, expression)) - from;
}

export const WATCH_LONG_TASKS = `
  window.longestTask = 0;
  new PerformanceObserver((list) => {
    for (const task of list.getEntries()) window.longestTask = Math.max(window.longestTask, task.duration);
  }).observe({ type: 'longtask', buffered: true });`;

/** 0 if no task took 50 ms, the least that a browser reports. */
export async function longestTaskMs(page: Page): Promise<number> {
  await page.waitForTimeout(300);
  return page.evaluate('window.longestTask');
}

/** The 95th-percentile time between frames while the wheel scrolls the rows. */
export async function scrollMs(page: Page): Promise<number> {
  await page.mouse.move(900, 600);
  await page.evaluate(`
    window.frameTimes = [];
    requestAnimationFrame(function tick(time) {
      if (window.frameTimes.push(time) && !window.scrollDone) requestAnimationFrame(tick);
    });`);
  for (let turn = 0; turn < 60; turn++) await page.mouse.wheel(0, 400);
  const times: number[] = await page.evaluate('(window.scrollDone = true) && window.frameTimes');
  const gaps = times.slice(1).map((time, i) => time - times[i]);
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length * 0.95)];
}

/** From pasting a tag value of the last span until the find box counts one match. */
export async function findMs(page: Page): Promise<number> {
  await page.getByPlaceholder(/^find/i).first().focus();
  const countsOne = String.raw`/^\D*1(\D+1)?\D*$/.test(document.querySelector('[placeholder^="find" i]').parentElement.innerText)`;
  return timeUntil(page, () => page.keyboard.insertText(NEEDLE_VALUE), countsOne);
}
