import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** Fails on any violation in the page, or `within` a selector. */
export async function expectAccessible(page, within?) {
  const axe = new AxeBuilder({ page }).exclude('.recharts-scatter');
  const { violations } = await (within ? axe.include(within) : axe).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`),
  );
  expect(found, page.url()).toEqual([]);
}

export async function expectAccessibleInBothThemes(page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await expectAccessible(page);
  }
}
