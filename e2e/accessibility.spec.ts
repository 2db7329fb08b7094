import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { details, openTrace } from './support/tracePage';

for (const colorScheme of ['light', 'dark']) {
  test.describe(`in the ${colorScheme} theme, axe finds nothing`, () => {
    test.use({ colorScheme });

    test('on the timeline, with its details, menus and dialogs', async ({ app, page }) => {
      await openTrace(app, page, { query: '?uiFind=charge&range=100000-900000' });
      await expect(details(page)).toContainText('Child of');
      await expectAccessible(page);
      for (const key of ['?', 'Control+k']) {
        await page.keyboard.press(key);
        await expect(page.getByRole('dialog')).toBeVisible();
        await expectAccessible(page);
        await page.keyboard.press('Escape');
      }
      await page.getByRole('button', { name: 'Timeline options' }).click();
      await page.getByRole('menuitemcheckbox', { name: 'Show details inline' }).click();
      await expect(page.getByRole('treegrid')).toContainText('Child of');
      await expectAccessible(page);
    });

    test('on the demos and on failures', async ({ app, page }) => {
      await app.start({ config: { menu: 7 } });
      await app.goto('/demo/draggable');
      await expect(page.getByRole('separator')).toBeVisible();
      await expectAccessible(page);
      await app.goto('/trace/404');
      await expect(page.getByText('Trace not found')).toBeVisible();
      await expectAccessible(page);
    });
  });
}
