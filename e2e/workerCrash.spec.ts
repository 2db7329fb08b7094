import { expect, test } from './support/fixtures';
import { expectSpans, otlp, pick, workerOf } from './support/traceFiles';
import { details, openTrace, row, rows } from './support/tracePage';

async function crashWorker(app, page) {
  app.expectedErrors.push(/planted crash/);
  const worker = await workerOf(page);
  const closed = new Promise((resolve) => worker.once('close', resolve));
  await worker.evaluate(() => void setTimeout(() => reportError(new Error('a planted crash'))));
  await closed;
}

const tryAgain = (page) => details(page).getByRole('button', { name: 'Try again' }).click();

test('after each crash of the worker, Try again reopens the trace at the same view', async ({ app, page }) => {
  await openTrace(app, page);
  for (const span of [row(page, 'render'), rows(page).first()]) {
    await crashWorker(app, page);
    await span.click();
    await expect(details(page).getByRole('alert')).toContainText('worker stopped');
    await tryAgain(page);
    await expect(details(page)).toContainText('Duration');
    await expect(page.getByRole('alert')).toHaveCount(0);
    await span.click();
  }
});

test('a trace from a file is reopened too', async ({ app, page }) => {
  await app.start({ traces: [] });
  await app.goto('/search');
  await pick(page, { 'one.json': otlp('a1', [1, 2, 3]) });
  await expectSpans(page, 3);
  await crashWorker(app, page);
  await rows(page).first().click();
  await tryAgain(page);
  await expect(details(page).getByRole('alert')).toHaveCount(0);
  await expectSpans(page, 3);
});
