import { drawJaegerTrace, spanIdOfLine } from '../src/trace/testing/drawTrace';
import { jaegerTraceOf } from '../src/trace/testing/randomTrace';
import { serverError, slowReply } from './mocks/faults';
import { expectAccessibleInBothThemes } from './support/axe';
import { expect, test } from './support/fixtures';
import { dragIn, saved, traceId } from './support/traceFiles';
import { drag, expectRowCount, grid, param, pointIn, row, rows, stretchesIn } from './support/tracePage';

const [A, B, C] = ['a1', 'b2', 'c3'].map((short) => short.padEnd(32, '0'));

const FAST = drawJaegerTrace(
  `
web: POST /checkout 0-300000
  web: verify 0-20000
  cart: GetCart 20000-100000
    cache: GET cart 30000-40000
  payment: Charge 100000-300000
    bank: POST /charge 120000-280000 http.status_code=200 region=eu-west-1 method=card`,
  { traceId: A },
);
const SLOW = drawJaegerTrace(
  `
web: POST /checkout 0-1000000
  web: verify 0-20000
  cart: GetCart 20000-200000
    db: SELECT items 30000-140000
  payment: Charge 200000-1000000
    bank: POST /charge 220000-980000 http.status_code=502 region=eu-west-2 method=card error=true`,
  { traceId: B },
);
const OTHER = drawJaegerTrace('web: GET /health 0-5000', { traceId: C });

async function openPair(app, page, { query = '', traces = [FAST, SLOW, OTHER], ...options } = {}) {
  await app.start({ traces, ...options });
  await app.goto(`/trace/${traces[0].traceID}...${traces[1].traceID}${query}`);
  await expect(headline(page)).toBeVisible();
}

const headline = (page) => page.locator('.headline');
const causes = (page) => page.getByRole('region', { name: 'Largest causes' }).getByRole('button');
const details = (page) => page.getByRole('complementary', { name: 'Pair details' });
const changesIn = (page, name) => row(page, name).locator('.change-cell');
const track = (page, name, side) => row(page, name).locator(`[data-side="${side}"]`);
const pane = (page, letter) => page.getByRole('region', { name: `Side ${letter}` });
const picker = (page, letter) => page.getByRole('group', { name: `Trace ${letter}` }).getByRole('button');
const onlyChanged = (page) => page.getByRole('switch', { name: 'Only changed' });
const cohortInUrl = (page) => new URL(page.url()).searchParams.getAll('cohort');
const fileOf = (name, trace) => ({ name, mimeType: '', buffer: Buffer.from(JSON.stringify(trace)) });

test('shows the difference, its causes, and both trees on one scale', async ({ app, page }) => {
  await openPair(app, page);
  await expect(headline(page)).toHaveText('+700ms B is slower ×3.3');
  await expect(causes(page)).toHaveText([
    /^\+600ms bank POST \/charge under payment: Charge.*slower$/,
    /^\+110ms db SELECT items .*added$/,
    /^-10ms cache GET cart .*removed$/,
  ]);
  await expectRowCount(page, 7);
  await expect(changesIn(page, 'POST /checkout')).toHaveText(['+700ms', '0', '0']);
  await expect(changesIn(page, 'POST /charge')).toHaveText(['+600ms', '+600ms', '+600ms']);
  expect(await stretchesIn(track(page, 'POST /charge', 'a'), 'bar')).toEqual([[12, 28]]);
  expect(await stretchesIn(track(page, 'POST /charge', 'b'), 'bar')).toEqual([[22, 98]]);
  for (const [name, mark, note] of [
    ['SELECT items', 'Added', 'not in A'],
    ['GET cart', 'Removed', 'not in B'],
  ]) {
    await expect(row(page, name).getByRole('img', { name: mark })).toBeVisible();
    await expect(row(page, name)).toContainText(note);
  }
  await expect(page.getByRole('link', { name: 'Compare' })).toHaveAttribute('aria-current', 'page');
});

test("a cause leads to its row and the pair's differing attributes, and a reload keeps them", async ({ app, page }) => {
  await openPair(app, page, { query: `?cohort=${A}&cohort=${B}&cohort=${C}` });
  await page.getByRole('button', { name: 'Collapse all' }).click();
  await expectRowCount(page, 1);
  await expect(changesIn(page, 'POST /checkout')).toHaveText(['+700ms', '0', '+700ms']);
  await causes(page).first().click();
  await expect.poll(() => param(page, 'span')).toBe(spanIdOfLine(6));
  expect(cohortInUrl(page)).toEqual([A, B, C]);
  await page.reload();
  await expect(row(page, 'POST /charge')).toHaveAttribute('aria-selected', 'true');
  const differing = details(page).getByRole('region', { name: 'Differing attributes' });
  await expect(differing.locator('tbody tr')).toHaveText([
    'errornot settrue',
    'http.status_code200502',
    'regioneu-west-1eu-west-2',
  ]);
  await expect(differing.locator('mark')).toHaveText(['200', '502', '1', '2']);
  await expect(details(page).getByRole('region', { name: 'The same in both' })).toContainText('methodcard');
  await expect(details(page).getByRole('row', { name: 'Duration' })).toHaveText('Duration160ms760ms+600ms');
  await details(page).getByRole('link', { name: 'Open in A' }).click();
  await expect(page.getByRole('complementary', { name: 'Span details' })).toContainText('eu-west-1');
  await page.goBack();
  await expect(differing).toBeVisible();
});

test('the filter hides what did not change, and Back undoes it', async ({ app, page }) => {
  await openPair(app, page);
  await onlyChanged(page).click();
  await expectRowCount(page, 6);
  await expect(row(page, 'verify')).toHaveCount(0);
  await page.getByPlaceholder('Find...').fill('verify');
  await expect(page.getByText('0 of 0, 1 hidden')).toBeVisible();
  await page.goBack();
  await expectRowCount(page, 7);
  await expect(onlyChanged(page)).not.toBeChecked();
});

test('work that is off the critical path is listed apart, and leads to its row', async ({ app, page }) => {
  const mailing = (id, end) => drawJaegerTrace(`web: GET 0-1000\n ~mail: send 1000-${end}`, { traceId: id });
  await openPair(app, page, { traces: [mailing(A, 2000), mailing(B, 9000)] });
  await expect(causes(page)).toHaveCount(0);
  await page.getByRole('region', { name: 'Off the critical path' }).getByRole('button', { name: '+7ms' }).click();
  await expect(row(page, 'send')).toHaveAttribute('aria-selected', 'true');
});

test('a trace against itself has nothing changed', async ({ app, page }) => {
  await openPair(app, page, { traces: [FAST, FAST], query: '?changed=1' });
  await expect(headline(page)).toContainText('B takes as long as A');
  await expect(page.getByText('Nothing changed')).toBeVisible();
});

test('uiFind looks in both traces, on both views', async ({ app, page }) => {
  await openPair(app, page, { query: '?uiFind=eu-west-1+items' });
  await expect(page.getByText('1 of 2')).toBeVisible();
  await expect(details(page)).toContainText('Added: only in B');
  await page.keyboard.press('f');
  await expect(details(page).getByRole('heading', { level: 2 })).toHaveText('bank: POST /charge');
  await page.keyboard.press('2');
  await expect(page.locator('.graph-node[data-found="true"]')).toHaveText([/SELECT items/, /POST \/charge/]);
});

for (const mode of ['sidepanel', 'inline']) {
  test(`the keyboard and mouse move, collapse and open rows, for those who chose ${mode}`, async ({ app, page }) => {
    await openPair(app, page, { config: { traceTimeline: { defaultDetailPanelMode: mode } } });
    await grid(page).focus();
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowLeft']) await page.keyboard.press(key);
    await expectRowCount(page, 5);
    await page.keyboard.press('Enter');
    await expect(details(page)).toContainText('cart: GetCart');
    for (const name of ['verify', 'GetCart']) {
      await row(page, name).click();
      await expect(details(page)).toContainText(name);
    }
    await page.keyboard.press('Escape');
    await expect(details(page)).toHaveCount(0);
  });
}

test('one zoom holds for both sides, and a focus lines a subtree up with its partner', async ({ app, page }) => {
  await openPair(app, page);
  const ruler = page.getByRole('group', { name: 'Time ruler' }).first();
  await drag(page, await pointIn(ruler, 0.5), await pointIn(ruler, -0.1));
  const barsOf = (name) => Promise.all(['a', 'b'].map((side) => stretchesIn(track(page, name, side), 'bar')));
  await expect.poll(() => barsOf('GetCart')).toEqual([[[4, 20]], [[4, 40]]]);
  await row(page, 'payment').dblclick();
  await expectRowCount(page, 2);
  expect(await barsOf('payment')).toEqual([[[0, 25]], [[0, 100]]]);
  await drag(page, await pointIn(ruler, 0.5), await pointIn(ruler, -0.1));
  await expect.poll(() => param(page, 'range')).not.toBeNull();
  await page.reload();
  await expect.poll(() => barsOf('POST /charge')).toEqual([[[5, 45]], [[5, 102]]]);
});

test('the graph counts and times each call path', async ({ app, page }) => {
  const loop = (id, count) => {
    const calls = Array.from({ length: count }, (_, at) => ` db: SELECT ${at * 1000}-${at * 1000 + 1000}`);
    return drawJaegerTrace([`web: GET 0-9000`, ...calls, ` web: only-${count > 3 ? 'b' : 'a'} 8000-9000`].join('\n'), {
      traceId: id,
    });
  };
  await openPair(app, page, { traces: [loop(A, 3), loop(B, 5)], query: '?view=graph' });
  const node = (name) => page.getByRole('option').filter({ hasText: name });
  await expect(node('SELECT')).toHaveText('dbSELECT×3 → 53ms → 5ms+2ms');
  await expect(node('only-a')).toContainText('removed');
  await node('only-b').click();
  await expect(details(page)).toContainText('Added: only in B');
});

test('agent runs show their change in tokens', async ({ app, page }) => {
  const run = (id, input) =>
    drawJaegerTrace(
      `bot: ask 0-9000\n bot: chat 0-8000 gen_ai.operation.name=chat gen_ai.usage.input_tokens=${input} gen_ai.usage.output_tokens=50`,
      { traceId: id },
    );
  await openPair(app, page, { traces: [run(A, 1000), run(B, 3500)], query: '?changed=1' });
  await expect(page.getByText('+2.5k tokens (1.05k → 3.55k)')).toBeVisible();
  await expect(changesIn(page, 'ask')).toHaveText(['0', '0', '0', '+2.5k']);
  await row(page, 'chat').click();
  await expect(details(page).getByRole('row', { name: 'Input tokens' })).toHaveText('Input tokens1,0003,500+2,500');
});

test.describe('choosing the traces', () => {
  test('swap, the cohort, and Back', async ({ app, page }) => {
    const config = { traceDiff: { helpLink: 'https://wiki.example/compare' } };
    await openPair(app, page, { query: `?cohort=${C}&span=${spanIdOfLine(6)}`, config });
    await expect(page.getByRole('link', { name: 'Help' })).toHaveAttribute('href', config.traceDiff.helpLink);
    await page.getByRole('button', { name: 'Swap A and B' }).click();
    await expect(headline(page)).toHaveText('-700ms B is faster -70%');
    await expect(details(page)).toHaveCount(0);
    expect(app.apiCalls.filter((call) => call.includes('traces/'))).toHaveLength(2);
    await picker(page, 'B').click();
    await page.getByRole('dialog').getByRole('button', { name: 'GET /health' }).click();
    await expect(page).toHaveURL(new RegExp(`/trace/${B}\\.\\.\\.${C}\\?`));
    await expect(page.getByRole('note')).toContainText('different roots');
    expect(cohortInUrl(page).sort()).toEqual([A, B, C]);
    await page.goBack();
    await page.goBack();
    await expect(details(page)).toContainText('POST /charge');
    await expect(headline(page)).toContainText('+700ms');
  });

  test('from the tab: a pasted link against a file, which a reload finds again', async ({ app, page }) => {
    await app.start({ traces: [FAST], prefix: '/jaeger' });
    await app.goto('/search');
    const isCompareCode = ({ url }) => /compare(Page|Jobs)/i.test(url.pathname);
    await expect(page.getByRole('link', { name: 'Compare' })).toBeVisible();
    expect(app.requests.some(isCompareCode)).toBe(false);
    await page.getByRole('link', { name: 'Compare' }).click();
    const input = pane(page, 'A').getByRole('textbox');
    await input.fill('no such words');
    await expect(pane(page, 'A')).toContainText('No listed trace has these words');
    await input.fill(`https://jaeger.example/trace/${A}?uiFind=x`);
    await input.press('Enter');
    await expect(pane(page, 'A')).toContainText('Trace A is ready');
    await pane(page, 'B').locator('input[type=file]').setInputFiles(fileOf('slow.json', SLOW));
    await expect(headline(page)).toContainText('+700ms');
    expect(app.requests.some(isCompareCode)).toBe(true);
    await page.reload();
    await expect(picker(page, 'B')).toContainText('slow.json');
    await expect(headline(page)).toContainText('+700ms');
  });

  test('a file of several traces is listed, and narrowed by name', async ({ app, page }) => {
    await app.start({ traces: [FAST] });
    await app.goto(`/trace/${A}...`);
    await page.locator('input[type=file]').setInputFiles(fileOf('two.json', { data: [OTHER, SLOW] }));
    const listed = page.getByRole('group', { name: 'Opened files' }).getByRole('button');
    await expect(listed).toHaveCount(2);
    await pane(page, 'B').getByRole('textbox').fill('health');
    await expect(listed).toHaveCount(1);
    await pane(page, 'B').getByRole('textbox').press('ArrowDown');
    await page.keyboard.press('Enter');
    await expect(picker(page, 'B')).toContainText('GET /health');
  });

  test('ticked search results open as a cohort', async ({ app, page }) => {
    await app.start({ traces: [FAST, SLOW] });
    await app.goto('/search?service=web');
    await expect(page.getByRole('row').getByRole('checkbox')).toHaveCount(2);
    for (const box of await page.getByRole('row').getByRole('checkbox').all()) await box.check();
    await page.getByRole('link', { name: 'Compare 2 traces' }).click();
    await expect(headline(page)).toContainText('700ms');
  });
});

test.describe('each side has its own state', () => {
  test('one is not found, until a file that holds it is opened', async ({ app, page }) => {
    await app.start({ traces: [FAST] });
    await app.goto(`/trace/${A}...${B}?cohort=${C}`);
    await expect(pane(page, 'A')).toContainText('Trace A is ready');
    await expect(pane(page, 'B').getByRole('alert')).toContainText('Trace B was not found');
    await page.getByRole('button', { name: 'Choose another' }).click();
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText(C);
    await page.getByRole('dialog').locator('input[type=file]').setInputFiles(fileOf('slow.json', SLOW));
    await expect(headline(page)).toContainText('+700ms');
  });

  test('a server error is shown', async ({ app, page }) => {
    await app.start({ traces: [FAST], handlers: [serverError('trace')] });
    await app.goto(`/trace/...${traceId('9')}`);
    await expect(pane(page, 'B').getByRole('alert')).toContainText('storage is unavailable');
    await expect(pane(page, 'A')).toContainText('Choose A');
  });

  test('a slow one can be canceled and tried again', async ({ app, page }) => {
    const held = slowReply('trace');
    await app.start({ traces: [FAST, SLOW], handlers: [held.handler] });
    await app.goto(`/trace/${A}...${B}`);
    await expect(page.getByText(/Trace . is ready/)).toBeVisible();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('alert')).toContainText('was canceled');
    held.release();
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(headline(page)).toContainText('+700ms');
  });
});

test('a long run is virtualized, and the one inserted call is found', async ({ app, page }) => {
  const run = (id, insertAt) => {
    let start = 0;
    const durations = Array.from({ length: 20_000 }, (_, at) => 2 + ((at * at) % 97));
    const calls = (insertAt ? durations.toSpliced(insertAt, 0, 5000) : durations).map((duration, at) => ({
      ...{ id: at + 2, refs: [[1]], name: 'call', duration, start: (start += duration) - duration },
    }));
    const trace = jaegerTraceOf([{ id: 1, name: 'root', duration: start }, ...calls]);
    return JSON.parse(JSON.stringify(trace).replaceAll(trace.traceID, id));
  };
  await openPair(app, page, { traces: [run(A), run(B, 15_000)] });
  await expectRowCount(page, 20_002);
  expect(await rows(page).count()).toBeLessThan(60);
  await page.getByRole('button', { name: '1 added' }).click();
  await expect(page.getByRole('row', { selected: true })).toHaveAttribute('aria-rowindex', '15002');
  await expect(page.getByRole('row', { selected: true })).toBeInViewport();
  await onlyChanged(page).click();
  await expectRowCount(page, 2);
});

test('the details scroll by themselves, and the page stays still', async ({ app, page }) => {
  const tags = Array.from({ length: 60 }, (_, n) => `key${n}=1`).join(' ');
  const traces = [A, B].map((id) => drawJaegerTrace(`web: GET 0-10 ${tags} id=${id}`, { traceId: id }));
  for (const { spans } of traces)
    spans[0].tags.push(...spans[0].tags.map((tag) => ({ ...tag, key: `own.${tag.key}`, value: spans[0].traceID })));
  await openPair(app, page, { traces, query: `?span=${spanIdOfLine(1)}` });
  await expect(details(page)).toContainText('The same in both');
  expect(await page.evaluate(() => document.documentElement.scrollHeight - innerHeight)).toBe(0);
});

test('dropped files join the comparison', async ({ app, page }) => {
  const [fast, slow, other] = [FAST, SLOW, OTHER].map((trace) => saved(`${trace.traceID}.json`, JSON.stringify(trace)));
  await app.start({ traces: [] });
  await app.goto('/trace/...');
  await expect(pane(page, 'A')).toBeVisible();
  const both = await dragIn(page, fast, slow);
  await expect(page.getByText('Drop to compare')).toBeVisible();
  await both.drop();
  await expect(headline(page)).toContainText('+700ms');

  await (await dragIn(page, other)).drop();
  await expect(page).toHaveURL(RegExp(`/trace/${A}...${C}`));
  expect(cohortInUrl(page)).toContain(B);
  await expect(headline(page)).toContainText('-295ms');

  await picker(page, 'A').click();
  await expect(page.getByRole('dialog')).toContainText('GET /health');
  await (await dragIn(page, slow)).drop();
  await expect(page).toHaveURL(RegExp(`/trace/${B}...${C}`));
  await expect(page.getByRole('dialog')).toHaveCount(0);
  // A drop on an element that has just gone reaches nobody.
  await expect(headline(page)).toContainText('-995ms');

  await (await dragIn(page, fast, slow, other)).drop();
  await expect(page.getByText('The traces are listed under')).toBeVisible();
  await expect(page).toHaveURL(RegExp(`/trace/${B}...${C}`));
});

test('a 64-bit ID is shown without its padding', async ({ app, page }) => {
  const padded = drawJaegerTrace('web: GET 0-10', { traceId: 'abcdef0123456789'.padStart(32, '0') });
  await openPair(app, page, { traces: [padded, FAST] });
  await expect(picker(page, 'A').locator('code')).toHaveText('abcdef0');
});

test('has no accessibility violations', async ({ app, page }) => {
  test.slow();
  await openPair(app, page, { query: `?span=${spanIdOfLine(6)}&cohort=${C}` });
  await expect(details(page)).toContainText('eu-west-2');
  await expectAccessibleInBothThemes(page);
  await page.getByRole('button', { name: 'Graph' }).click();
  await expect(page.getByRole('option')).toHaveCount(7);
  await expectAccessibleInBothThemes(page);
  await picker(page, 'A').click();
  await expect(page.getByRole('dialog')).toContainText('GET /health');
  await expectAccessibleInBothThemes(page);
  await app.goto(`/trace/${traceId('9')}...`);
  await expect(page.getByRole('alert')).toBeVisible();
  await expectAccessibleInBothThemes(page);
});

test('a row that is named only by its method shows its route, from whichever side has the span', async ({
  app,
  page,
}) => {
  const calling = (id, line) => drawJaegerTrace(`web: home 0-9000\n  web: ${line} span.kind=client`, { traceId: id });
  const traces = [
    calling(A, 'GET 0-4000 http.request.method=GET url.full=http://cart/items'),
    calling(B, 'POST 0-8000 http.request.method=POST url.full=http://bank/charge'),
  ];
  await openPair(app, page, { traces });
  await expect(row(page, 'GET')).toContainText('/items');
  await expect(row(page, 'POST')).toContainText('/charge');
});
