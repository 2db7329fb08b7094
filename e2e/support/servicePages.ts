import { expect, type Locator, type Page } from '@playwright/test';
import type { App } from './fixtures';

export const graphNodes = (page: Page): Locator => page.locator('.graph-frame').getByRole('option');

/** The first line of each node, sorted. */
export const expectNodes = (page: Page, names: string[]): Promise<void> =>
  expect
    .poll(async () => (await graphNodes(page).allInnerTexts()).map((text) => text.trim().split('\n')[0]).sort())
    .toEqual(names);

/** Each row below the headings as the texts of its cells, joined by ` | `. */
export function expectRows(page: Page, table: string, rows: string[]): Promise<void> {
  const texts = (): Promise<string[]> =>
    page
      .getByRole('grid', { name: table, exact: true })
      .locator('.data-rows [role=row]')
      .evaluateAll((all) => all.map((row) => Array.from(row.children, (cell) => cell.textContent).join(' | ')));
  return expect.poll(texts).toEqual(rows);
}

export const paramsOf = (page: Page): Record<string, string> => Object.fromEntries(new URL(page.url()).searchParams);

export const expectParams = (page: Page, params: object): Promise<void> =>
  expect.poll(() => paramsOf(page)).toMatchObject(params);

/** The parameters of the requests so far to a route below `api/`. */
export const queriesTo = (app: App, route: string): Record<string, string>[] =>
  app.requests
    .filter(({ url }) => url.pathname.includes(`/api/${route}`))
    .map(({ url }) => Object.fromEntries(url.searchParams));
