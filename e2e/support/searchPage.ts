import { expect, type Locator, type Page } from '@playwright/test';
import type { App } from './fixtures';

export const resultLinks = (page: Page): Locator =>
  page.getByRole('table', { name: 'Search results' }).getByRole('link');

export const findTraces = (page: Page): Promise<void> => page.getByRole('button', { name: 'Find traces' }).click();

/** Picks from one of antd's lists. */
export async function choose(page: Page, label: string, option: string): Promise<void> {
  const box = page.getByRole('combobox', { name: label });
  await box.click();
  if (await box.isEditable()) await box.fill(option);
  const list = page.locator('.ant-select-dropdown:visible');
  const item = list.getByTitle(option, { exact: true });
  await item.hover();
  // A moment after it opens, the list scrolls to its current value, which can fall between a press and its release.
  await item.dispatchEvent('click');
  await expect(list).toHaveCount(0);
}

/** The parameters of the searches so far, on any generation. */
export function searchesOf(app: App): Record<string, string>[] {
  return app.requests
    .filter(({ url }) => /\/api\/(traces|v3\/trace-summaries)$/.test(url.pathname) && url.search !== '')
    .map(({ url }) => Object.fromEntries(url.searchParams));
}
