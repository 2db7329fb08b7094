import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

async function expectNoViolations(page, axe) {
  const { violations } = await axe.analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`),
  );
  expect(found, page.url()).toEqual([]);
}

/** Fails on any violation in the page, or `within` a selector. */
export async function expectAccessible(page, within?) {
  const axe = new AxeBuilder({ page });
  await expectNoViolations(page, within ? axe.include(within) : axe);
}

/** The whole page but for a scatter plot's points. */
export async function expectAccessibleInBothThemes(page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await expectNoViolations(page, new AxeBuilder({ page }).exclude('.recharts-scatter'));
  }
}
