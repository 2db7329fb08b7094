import { http, HttpResponse } from 'msw';
import { drawJaegerTrace, spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { CHECKOUT, details, expectRowCount, openTrace, param, row } from './support/tracePage';

test('an embedded trace page hides what its options name', async ({ app, page }) => {
  await openTrace(app, page, { query: '?uiEmbed=v0&uiTimelineHideMinimap=1&uiTheme=dark' });
  await expect(page.getByRole('banner')).toHaveCount(0);
  await expect(page.getByRole('navigation', { name: 'Views' })).toHaveCount(0);
  await expect(page.getByRole('button', { name: 'Archive' })).toHaveCount(0);
  await expect(page.getByRole('group', { name: 'Minimap' })).toHaveCount(0);
  await expect(page.getByText('Duration')).toBeVisible();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('link', { name: 'Open the full page' })).toHaveAttribute(
    'href',
    `${app.url}trace/${TRACE_ID}`,
  );
  await row(page, 'render').click();
  await expect.poll(() => param(page, 'span')).toBe(spanIdOfLine(5));
  expect(param(page, 'uiEmbed')).toBe('v0');

  await app.goto(`/trace/${TRACE_ID}?uiEmbed=v0&uiTimelineCollapseTitle=1&uiTimelineHideSummary=1`);
  await expectRowCount(page, 8);
  await expect(page.getByRole('group', { name: 'Minimap' })).toHaveCount(0);
  await page.getByRole('button', { name: 'Show the summary' }).click();
  await expect(page.getByRole('group', { name: 'Minimap' })).toBeVisible();
  await expect(page.getByText('Duration')).toHaveCount(0);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
});

test('the ID in the URL takes the spelling of the server', async ({ app, page }) => {
  await app.start({ traces: [drawJaegerTrace('web: job 0-10', { traceId: '00000000000000ab' })] });
  await app.goto('/trace/AB?uiFind=zzz');
  await expect(page).toHaveURL(`${app.url}trace/00000000000000ab?uiFind=zzz`);
  await expectRowCount(page, 1);
  expect(app.apiCalls).toHaveLength(1);
});

test('a trace that the server knows by another ID keeps that ID in the URL', async ({ app, page }) => {
  await app.start({
    traces: [],
    handlers: [http.get('*/api/traces/77', () => HttpResponse.json({ data: [CHECKOUT] }))],
  });
  await app.goto('/trace/77');
  await row(page, 'render').click();
  await expect(page).toHaveURL(`${app.url}trace/77?span=${spanIdOfLine(5)}`);
  expect(app.apiCalls).toEqual(['GET traces/77']);
});

test('the raw JSON links point below the prefix', async ({ app, page }) => {
  await openTrace(app, page, { prefix: '/tools/trace/jaeger' });
  await page.getByRole('button', { name: 'More actions' }).click();
  const link = page.getByRole('menuitem', { name: 'Trace JSON (unadjusted)' });
  await expect(link).toHaveAttribute('href', `${app.url}api/traces/${TRACE_ID}?prettyPrint=true&raw=true`);
});

test('archiving says how it went', async ({ app, page }) => {
  const refusal = { data: null, errors: [{ code: 500, msg: 'archive span storage was not configured' }] };
  const handlers = [
    http.post('*/api/archive/:id', () => HttpResponse.json(refusal, { status: 500 }), { once: true }),
    http.post('*/api/archive/:id', () => HttpResponse.json({ data: [], errors: null })),
  ];
  await openTrace(app, page, { handlers });
  await page.getByRole('button', { name: 'Archive' }).click();
  await expect(page.getByRole('alert')).toContainText(/not archived.*archive/);
  await page.getByRole('button', { name: 'Archive' }).click();
  await expect(page.getByText('The trace is archived.')).toBeVisible();
});

test('config keys change the trace page', async ({ app, page }) => {
  const config = {
    archiveEnabled: false,
    criticalPathEnabled: false,
    disableJsonView: true,
    useOpenTelemetryTerms: false,
    traceIdDisplayLength: 12,
    topTagPrefixes: ['USER.'],
    themes: { enabled: false },
    traceTimeline: { spanPillsEnabled: false },
    menu: [{ label: 'Team', items: [{ label: 'Runbook', url: 'https://wiki.example/run' }] }],
    scripts: [{ type: 'inline', text: 'window.ran = 1' }],
  };
  await page.emulateMedia({ colorScheme: 'dark' });
  await openTrace(app, page, { config });
  await row(page, 'POST /checkout').click();
  await expect(page.getByRole('region', { name: 'Tags' }).getByRole('term')).toHaveText(['user.id', 'span.kind']);
  await expect(page.getByTitle(TRACE_ID)).toHaveText(TRACE_ID.slice(0, 12));
  await expect(page.locator('.critical, .badge, [role="switch"][aria-label="Critical path"]')).toHaveCount(0);
  await expect(page.getByRole('button', { name: /Archive|theme/ })).toHaveCount(0);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  expect(await page.evaluate(() => window.ran)).toBe(1);
  await page.getByRole('button', { name: 'More actions' }).click();
  await expect(page.getByRole('menuitem', { name: 'Download as OTLP JSON' })).toBeVisible();
  await expect(page.getByRole('menuitem', { name: /Trace JSON/ })).toHaveCount(0);
  await page.getByRole('button', { name: 'Team' }).click();
  await expect(page.getByRole('menuitem', { name: 'Runbook' })).toHaveAttribute('target', '_blank');
});

test('choices stored by Jaeger UI, and by version 1 of our preferences, apply', async ({ app, page }) => {
  await openTrace(app, page);
  await page.evaluate(() => Object.assign(localStorage, { 'jaeger-ui-theme': 'dark', spanNameColumnWidth: '0.5' }));
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('separator', { name: 'name column' })).toHaveAttribute('aria-valuenow', '50');

  const stored = '{"version":1,"value":{"timeZone":"Asia/Tokyo","nameColumnWidth":"wide","columns":["user.id"]}}';
  await page.evaluate((value) => localStorage.setItem('spoor.preferences', value), stored);
  await page.reload();
  await expect(page.getByText('2026-09-21 23:13:20.000 GMT+9')).toBeVisible();
  await expect(row(page, 'POST /checkout').getByRole('gridcell').nth(1)).toHaveText('42');
});

test('a path that is no page says so, at any depth', async ({ app, page }) => {
  app.expectedErrors.push(/Failed to load module script/);
  await app.start({ prefix: '/jaeger' });
  await app.goto('/no/such/page');
  await expect(page.getByRole('alert')).toContainText('Spoor has no page at /no/such/page');
});

test('a refresh brings new spans and keeps the view', async ({ app, page }) => {
  const early = { ...CHECKOUT, spans: CHECKOUT.spans.filter(({ operationName }) => operationName !== 'render') };
  const handlers = [http.get('*/api/traces/:id', () => HttpResponse.json({ data: [early] }), { once: true })];
  await openTrace(app, page, { handlers, query: '?range=100000-900000' });
  await row(page, 'paymentCharge').locator('.twisty').click();
  await row(page, 'send receipt').click();
  await expectRowCount(page, 6);
  await page.getByRole('button', { name: 'Refresh' }).click();
  await expectRowCount(page, 7);
  await expect(row(page, 'paymentCharge')).toHaveAttribute('aria-expanded', 'false');
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('send receipt');
  expect(param(page, 'range')).toBe('100000-900000');
});
