export async function openShareDialog(page) {
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  return page.getByRole('dialog', { name: 'Share this trace' });
}

/** From the open dialog. Gives `path`. */
export async function downloadShared(page, path) {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download', exact: true }).click();
  await (await download).saveAs(path);
  return path;
}
