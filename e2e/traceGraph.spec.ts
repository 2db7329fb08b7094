import { spanIdOfLine } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { details, drag, param } from './support/tracePage';
import { button, nodes, openView } from './support/views';

const graph = (page) => page.getByRole('listbox', { name: 'Call paths' });
const node = (page, text) => nodes(page).filter({ hasText: text });

test('like spans under one parent are one node, after their caller', async ({ app, page }) => {
  await openView(app, page, 'graph');
  await expect(nodes(page)).toHaveText([
    'webGET1sself 50ms5% crit.',
    'cartload800msself 300ms40% crit.',
    'dbquery×2600msself 600ms40% crit.',
    'db 1query100msself 100ms10% crit.',
    'dbping50msself 50ms5% crit.',
    'mailsend100msself 100ms',
  ]);
  await expect(page.locator('.edge-label')).toHaveText(['async']);
  const isInOrder = async (axis) => {
    const [a, b, c] = await Promise.all([0, 1, 2].map(async (at) => (await nodes(page).nth(at).boundingBox())[axis]));
    return a + 50 < b && b + 50 < c;
  };
  expect(await isInOrder('x')).toBe(true);
  await button(page, 'Down').click();
  await expect.poll(() => isInOrder('y')).toBe(true);
  await node(page, '×2').hover();
  await expect(page.getByRole('tooltip')).toContainText('Spans2Total600msMean300ms');
});

test('a click selects the longest span, and find marks nodes', async ({ app, page }) => {
  await openView(app, page, 'graph');
  await node(page, '×2').click();
  await expect(details(page)).toContainText(spanIdOfLine(5));
  await page.getByPlaceholder('Find...').fill('ping');
  await expect(page.locator('[data-found="true"]')).toHaveText([/ping/]);
  await expect(node(page, 'ping')).toHaveAttribute('aria-selected', 'true');
});

test('it pans, zooms and fits', async ({ app, page }) => {
  await openView(app, page, 'graph');
  const box = () => node(page, 'GET').boundingBox();
  const fitted = await box();
  const from = [fitted.x + 20, fitted.y + 20];
  await drag(page, from, [from[0] - 100, from[1] + 40]);
  expect(await box()).toMatchObject({ x: expect.closeTo(fitted.x - 100, 0), y: expect.closeTo(fitted.y + 40, 0) });
  expect(param(page, 'span')).toBeNull();
  await page.mouse.wheel(0, 300);
  await expect.poll(async () => (await box()).width).toBeLessThan(fitted.width * 0.8);
  await button(page, 'Fit the graph').click();
  expect(await box()).toEqual(fitted);
  await graph(page).press('+');
  expect((await box()).width).toBeCloseTo(fitted.width * 1.4, 0);
});

test('the keyboard walks it, and hears where the edges lead', async ({ app, page }) => {
  await openView(app, page, 'graph&q=table%3Ditems');
  await expect(nodes(page)).toHaveCount(3);
  await graph(page).press('Home');
  await graph(page).press('ArrowRight');
  await expect(graph(page)).toHaveAttribute('aria-activedescendant', await node(page, 'load').getAttribute('id'));
  await expect(page.locator('.graph-view [aria-live]')).toHaveText('From web: GET. To db: query.');
  await graph(page).press('Enter');
  await expect(details(page)).toContainText(spanIdOfLine(3));
});

test('the node with the most of the chosen time is the hottest', async ({ app, page }) => {
  await openView(app, page, 'graph&graphColor=total');
  const hottest = page.locator('.call-node[style*="--heat: 1;"]');
  await expect(hottest).toHaveText([/GET/]);
  await button(page, 'Self').click();
  await expect(hottest).toHaveText([/×2/]);
});
