import { fileURLToPath } from 'node:url';
import { EPOCH_US, spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expect, test } from './support/fixtures';
import { CHECKOUT, details, expectRowCount, openTrace, row, rows } from './support/tracePage';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const text = (key, value) => ({ key, type: 'string', value });
const valueOf = (scope, key) => scope.locator(`.attributes > div:has(> dt:text-is("${key}")) > dd`).first();
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

/** Serves a case byte for byte, since parsing it here would round its numbers. */
async function openCase(app, page, name, config) {
  const file = fileURLToPath(new URL(`cases/${name}`, import.meta.url));
  await app.start({ traces: [], config, files: { [`/api/traces/${TRACE_ID}`]: file } });
  await app.goto(`/trace/${TRACE_ID}`);
  await rows(page).first().click();
}

function richTrace() {
  const trace = structuredClone(CHECKOUT);
  const [, , , , render, charge, gateway] = trace.spans;
  trace.processes['p-gateway'].tags = [text('host.name', 'node 7')];
  gateway.warnings = ['clock skew not adjusted'];
  gateway.logs = [
    { timestamp: EPOCH_US + 500_000, fields: [text('event', 'retry')] },
    { timestamp: EPOCH_US + 400_000, fields: [text('event', 'attempt'), text('request', 'r&1')] },
  ];
  charge.references.push(
    { refType: 'FOLLOWS_FROM', traceID: TRACE_ID, spanID: render.spanID },
    { refType: 'FOLLOWS_FROM', traceID: 'abc', spanID: 'def' },
  );
  return trace;
}

test('the side panel shows times, attributes, resource, events and warnings', async ({ app, page }) => {
  await openTrace(app, page, { trace: richTrace() });
  await row(page, 'paymentCharge').click();
  await expect(details(page)).toContainText('Duration600msSelf time100msCritical time100msStart300ms');
  await row(page, 'POST /charge').click();
  await expect(valueOf(details(page), 'order.ref')).toHaveText('ord-77');
  await expect(valueOf(page.getByRole('region', { name: 'Resource' }), 'host.name')).toHaveText('node 7');
  await expect(details(page).getByRole('heading', { level: 4 })).toHaveText(['400msattempt', '500msretry']);
  await expect(details(page)).toContainText('clock skew not adjusted');
});

test('references lead both ways, and to other traces', async ({ app, page }) => {
  await openTrace(app, page, { trace: richTrace() });
  await row(page, 'paymentCharge').click();
  await expect(page.getByRole('link', { name: 'def in trace abc' })).toHaveAttribute('href', '/trace/abc?span=def');
  await valueOf(details(page), 'Follows from').getByRole('button', { name: 'web: render' }).click();
  await valueOf(details(page), 'Followed by').getByRole('button', { name: 'payment: Charge' }).click();
  await expect(row(page, 'paymentCharge')).toHaveAttribute('aria-selected', 'true');
});

test('a copied link opens the same span', async ({ app, page }) => {
  await openTrace(app, page, { prefix: '/jaeger' });
  await row(page, 'render').click();
  await page.getByRole('button', { name: 'Copy a link to this span' }).click();
  expect(await clipboard(page)).toBe(`${app.url}trace/${TRACE_ID}?span=${spanIdOfLine(5)}`);
  await page.goto(await clipboard(page));
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('render');
});

test('inline, several details open under their rows', async ({ app, page }) => {
  await openTrace(app, page, { config: { traceTimeline: { defaultDetailPanelMode: 'inline' } } });
  await row(page, 'POST /charge').click();
  await row(page, 'GetCart').click();
  await expect(page.getByRole('treegrid').getByRole('heading', { level: 2 })).toHaveText(['GetCart', 'POST /charge']);
  await expect(details(page)).toHaveCount(0);
  await expectRowCount(page, 8);
  await row(page, 'GetCart').click();
  await expect(page.getByRole('treegrid').getByRole('heading', { level: 2 })).toHaveText(['POST /charge']);
});

test('markup in values stays text', async ({ app, page }) => {
  const linkPatterns = [{ type: 'tags', key: 'next', url: 'javascript:#{next}', text: 'run' }];
  await openCase(app, page, 'markup-in-values.json', { linkPatterns });
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('<b>web</b>: <img src=x onerror=window.injected=1>');
  await expect(valueOf(page, 'page')).toHaveText('https://shop.example/" onmouseover="window.injected=1');
  await expect(valueOf(page, 'next')).toHaveText('javascript:window.injected=1');
  await expect(valueOf(page, 'body').locator('.json-markup-key')).toHaveText(['"<b>k</b>":', '"e":']);
  await expect(valueOf(page, 'body').locator('.json-markup-string')).toHaveText([
    '"https://shop.example/\\" style=\\"color:red"',
    '"&lt;i&gt;"',
  ]);
  await valueOf(page, 'page').hover();
  await expect(page.locator('main img, main b, [onmouseover], [href^="javascript"]')).toHaveCount(0);
  expect(await page.evaluate(() => window.injected)).toBeUndefined();
});

test('big integers keep every digit: shown, copied, found and linked', async ({ app, page }) => {
  const linkPatterns = [{ type: 'tags', key: 'row.id', url: '/rows/#{row.id | add 1}', text: 'next row' }];
  await openCase(app, page, 'big-integers.json', { linkPatterns });
  await expect(page.getByRole('link', { name: '9223372036854775801' })).toHaveAttribute(
    'href',
    '/rows/9223372036854775802',
  );
  await expect(valueOf(page, 'payload').locator('.json-markup-number')).toHaveText('9007199254740995');
  await page.getByRole('button', { name: 'Copy the value of payload' }).click();
  expect(await clipboard(page)).toBe('{"order":9007199254740995,"note":"a\\"b"}');
  await page.getByPlaceholder('Find...').fill('9223372036854775801');
  await expect(page.getByPlaceholder('Find...').locator('..')).toContainText('1 of 1');
});

test.describe('link patterns', () => {
  const linkPatterns = [
    { type: 'tags', key: 'order.ref', url: 'orders/#{order.ref}?user=#{user.id}', text: 'Order #{order.ref}' },
    { type: 'tags', key: 'error', url: 'gone/#{no.such.name}', text: 'never shown' },
    { type: 'process', key: 'host.name', url: '/hosts/#{host.name}', text: 'Host' },
    { type: 'process', key: 'host.name', url: '/logs/#{host.name}', text: 'Host logs' },
    { type: 'process', key: 'host.name', url: '/not/#{order.ref}', text: 'Not from the process' },
    { type: 'logs', key: 'event', url: '/requests/#{request}/#{order.ref}', text: 'Request' },
    { type: 'traces', url: '/at/#{startTime | add -1000000 | epoch_micros_to_date_iso}', text: 'Dashboard' },
  ];

  test('one match is a link that can be followed, with values from ancestors', async ({ app, page, context }) => {
    await openTrace(app, page, { trace: richTrace(), config: { linkPatterns } });
    await row(page, 'POST /charge').click();
    const link = details(page).getByRole('link', { name: 'ord-77' });
    await expect(link).toHaveAttribute('title', 'Order ord-77');
    await expect(valueOf(details(page), 'error').getByRole('link')).toHaveCount(0);
    const opened = context.waitForEvent('page');
    await link.click();
    await expect(await opened).toHaveURL(`${app.url}orders/ord-77?user=42`);
  });

  test('several make a menu; a log sees no sibling log; the trace has its own', async ({ app, page }) => {
    await openTrace(app, page, { trace: richTrace(), config: { linkPatterns } });
    await expect(page.getByRole('link', { name: 'Dashboard' })).toHaveAttribute(
      'href',
      '/at/2026-09-21T14%3A13%3A19.000Z',
    );
    await row(page, 'POST /charge').click();
    const events = page.getByRole('region', { name: 'Events' });
    await expect(events.getByRole('link')).toHaveText(['attempt']);
    await expect(events.getByRole('link')).toHaveAttribute('href', '/requests/r%261/ord-77');
    await details(page).getByRole('button', { name: 'node 7' }).click();
    await expect(page.getByRole('menuitem')).toHaveText(['Host', 'Host logs']);
    await expect(page.getByRole('menuitem').last()).toHaveAttribute('href', '/logs/node%207');
  });

  test('a JS config may use regular expressions and functions', async ({ app, page }) => {
    await page.addInitScript(() => {
      const url = { parameters: ['order.ref'], template: (values) => `/o/${values['order.ref'].slice(4)}` };
      const pattern = { type: 'tags', key: /^order\./, value: (value) => value.endsWith('77'), url, text: 'Order' };
      window.UIConfig = () => ({ linkPatterns: [pattern] });
    });
    await openTrace(app, page);
    await row(page, 'POST /charge').click();
    await expect(details(page).getByRole('link', { name: 'ord-77' })).toHaveAttribute('href', '/o/77');
  });

  test('a faulty key is named, and the rest applies', async ({ app, page }) => {
    await openTrace(app, page, {
      config: { traceIdDisplayLength: 'long', linkPatterns: [{ text: 'x' }, linkPatterns[0]] },
    });
    await expect(page.getByRole('alert')).toContainText('traceIdDisplayLength');
    await expect(page.getByRole('alert')).toContainText('linkPatterns[0].url');
    await row(page, 'POST /charge').click();
    await expect(details(page).getByRole('link', { name: 'ord-77' })).toBeVisible();
  });
});
