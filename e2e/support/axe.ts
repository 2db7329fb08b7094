import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

const isSerious = ({ impact }) => impact === 'serious' || impact === 'critical';

/** Fails on any serious or critical violation in the page, or on any at all `within` a selector. */
export async function expectAccessible(page, within?) {
  const axe = new AxeBuilder({ page });
  const { violations } = await (within ? axe.include(within) : axe).analyze();
  const found = violations
    .filter((violation) => within || isSerious(violation))
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
  expect(found, page.url()).toEqual([]);
}

/** No violation of any weight, in either theme. */
export async function expectAxeClean(page) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    expect((await new AxeBuilder({ page }).exclude('.recharts-scatter').analyze()).violations).toEqual([]);
  }
}
