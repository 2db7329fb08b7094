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
