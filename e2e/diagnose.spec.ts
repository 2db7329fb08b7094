import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  call,
  failing,
  handler,
  query,
  startOf,
  traceIdOf,
  trafficFile,
} from '../src/analysis/diagnosis/testing/traffic';
import * as faults from './mocks/faults';
import { expectAccessibleInBothThemes } from './support/axe';
import { test as withCommand } from './support/command';
import { expect, test } from './support/fixtures';
import { searchesOf } from './support/searchPage';
import { expectNodes, expectParams, expectRows, graphNodes, paramsOf } from './support/servicePages';
import { pick } from './support/traceFiles';

test.use({ timezoneId: 'UTC' });

function shop({ transit = 2, pod = 'old', fails = false } = {}) {
  const pay = handler('<b>pay</b>: POST /pay', 20);
  return handler(
    'web: GET /checkout',
    5,
    call('web', transit, handler(`cart@${pod}: GET /cart`, 10, query(`cart@${pod}`, 'carts', 5))),
    call('web', 2, fails ? failing(pay) : pay),
  );
}

const slowShop = () => shop({ transit: 200, pod: 'new' });

/** A trace a second from 14:13:20, and from the fortieth on the way to cart is slow. */
const INCIDENT = trafficFile((trace) => (trace < 40 ? shop() : slowShop()), 60).data;
const SEARCH = `service=web&start=${startOf(0)}&end=${startOf(60)}`;

const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const suspects = (page) => page.getByRole('list', { name: 'Suspects' }).getByRole('listitem');
const tab = (page, name) => page.getByRole('navigation', { name: 'What to compare' }).getByRole('link', { name });
const expectSides = (page, before, after) =>
  expect(verdict(page)).toContainText(new RegExp(`Before ${before} traces.*After ${after} traces`));

/** The place on the plot of a trace of `INCIDENT`, above the dots of the fast ones. */
async function spotOf(page, trace) {
  await expect(page.locator('.scatter-plot .dot').first()).toBeVisible();
  const { x, y, width, height } = await page.locator('.plot-area').boundingBox();
  return [x + (width * (trace / 59 + 0.02)) / 1.04, y + height * 0.45];
}

async function drag(page, from, to) {
  await page.mouse.move(...(await spotOf(page, from)));
  await page.mouse.down();
  await page.mouse.move(...(await spotOf(page, to)), { steps: 3 });
  await page.mouse.up();
}

withCommand('one click leads from the samples to a verdict, and another to the comparison', async ({ spoor, page }) => {
  await page.goto((await spoor.serve()).url);
  await page.getByRole('link', { name: 'What changed?' }).click();
  await expect(verdict(page)).toContainText('inventory got worse');
  await expect(page.getByText('Proposed from the traces')).toBeVisible();
  await expect(suspects(page).first()).toContainText('service.version');
  await expect(
    suspects(page)
      .first()
      .getByRole('img', { name: /^time of a call/ }),
  ).toHaveCount(2);
  await expect(graphNodes(page).filter({ hasText: 'Suspect 1' })).toContainText('inventory');
  await expect(page.locator('.edge-label[data-tone=worse]')).toHaveText(/ms → .*ms/);
  await page.getByRole('link', { name: 'Compare examples' }).first().click();
  await expect(page.getByRole('treegrid').locator('[aria-selected=true]')).toContainText('SELECT');
});

withCommand('the services of served files have latency, failures and a database', async ({ spoor, page }) => {
  const file = JSON.stringify(trafficFile((trace) => shop({ fails: trace === 0 }), 4));
  const served = spoor.start(['serve', '--port', '0', '-'], file);
  await expect.poll(() => served.output.stdout).toContain('http:');
  await page.goto(`${/http:\S+/.exec(served.output.stdout)[0]}/dependencies?selected=postgresql`);
  await expectNodes(page, ['<b>pay</b>', 'cart', 'postgresql', 'web']);
  await expect(page.locator('.edge-label', { hasText: 'failed' })).toHaveText(/^4 · [\d.]+ms 25% failed$/);
  await expect(page.getByRole('grid', { name: 'Callers' })).toContainText(/cart4[\d.]+ms[\d.]+ms0%/);
  await expect(page.getByRole('region', { name: 'Selected service' }).getByRole('link')).toHaveCount(0);
});

withCommand(
  'under the receiver, traces of any date are diagnosed, and those of the period mapped',
  async ({ spoor, page }) => {
    writeFileSync(join(spoor.folder.path, 'incident.json'), JSON.stringify({ data: INCIDENT }));
    const { url } = await spoor.receive('incident.json');
    await page.goto(`${url}/diagnose`);
    await expectSides(page, 40, 20);
    await page.goto(`${url}/dependencies?start=${startOf(50)}&end=${startOf(70)}`);
    await expectNodes(page, ['<b>pay</b>', 'cart', 'postgresql', 'web']);
    await expect(page.locator('.edge-label')).toHaveText([/^10 · /, /^10 · /, /^10 · /]);
  },
);

test('it proposes the moment, takes another from the plot or the field, and Back restores each', async ({
  app,
  page,
}) => {
  await app.start({ traces: INCIDENT, prefix: '/jaeger' });
  await app.goto(`/diagnose?${SEARCH}`);
  await expectSides(page, 40, 20);
  await expect(verdict(page)).toContainText('cart got worse');
  await expect(page.getByLabel('Moment', { exact: true })).toHaveValue('2026-09-21T14:14');
  await expectNodes(page, ['<b>pay</b>', 'Suspect', 'postgresql', 'web']);
  await expectAccessibleInBothThemes(page);

  const searches = searchesOf(app).length;
  await page.mouse.click(...(await spotOf(page, 29.5)));
  await expectSides(page, 30, 30);
  await drag(page, 39.5, 54.5);
  await expectSides(page, 45, 15);
  await page.getByLabel('Range, to').fill('2026-09-21T14:13:30');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('The period must end after it starts.');
  await page.goBack();
  await expectSides(page, 30, 30);
  await page.getByLabel('Moment', { exact: true }).fill('2026-09-21T14:13:23');
  await page.keyboard.press('Enter');
  await expect(verdict(page)).toContainText('Too few traces to tell');
  expect(searchesOf(app)).toHaveLength(searches);
  await page.reload();
  await expectSides(page, 3, 57);
  await page.getByRole('button', { name: 'Propose the moment' }).click();
  await expectSides(page, 40, 20);
});

test('a moment or a range on the search plot becomes the two sides, beyond the results', async ({ app, page }) => {
  await app.start({ traces: INCIDENT });
  await app.goto(`/search?${SEARCH}&limit=100`);
  await page.mouse.click(...(await spotOf(page, 19.5)));
  await page.getByRole('link', { name: 'What changed at this moment?' }).click();
  await expectSides(page, 20, 40);
  await page.goBack();
  await drag(page, 39.5, 49.5);
  await page.getByRole('link', { name: 'What changed in this range?' }).click();
  await expectSides(page, 50, 10);
  await app.goto(`/search?${SEARCH}&limit=5`);
  await page.getByRole('link', { name: 'What changed?' }).click();
  await expectSides(page, 40, 20);
});

test('two periods, an attribute and the slow traces are tabs over the same traces', async ({ app, page }) => {
  await app.start({ traces: INCIDENT });
  await app.goto(
    `/diagnose?${SEARCH}&by=periods&before=${startOf(0)}-${startOf(15)}&after=${startOf(15)}-${startOf(35)}`,
  );
  await expectSides(page, 15, 20);
  await expect(verdict(page)).toContainText('Nothing changed');
  await page.getByLabel('After, from').fill('2026-09-21T14:14');
  await page.getByLabel('After, to').fill('2026-09-21T14:15');
  await page.getByRole('button', { name: 'Apply' }).click();
  await expect(verdict(page)).toContainText('cart got worse');

  await tab(page, 'Attribute').click();
  await expect(page.getByRole('group', { name: 'After' })).toContainText('new (20)');
  await expectSides(page, 40, 20);
  await expectAccessibleInBothThemes(page);
  await page.getByRole('button', { name: 'Swap the sides' }).click();
  await expect(verdict(page)).toContainText('cart changed');
  await expectParams(page, { key: 'k8s.pod.name', in: 'cart', before: 'new', after: 'old' });

  await tab(page, 'Failures').click();
  await expect(page.getByText('No trace has a failure')).toBeVisible();
  await tab(page, 'Slow traces').click();
  await expect(page.getByRole('region', { name: 'Latency' })).toContainText('60 traces');
  await tab(page, 'Before and after').click();
  await expectSides(page, 40, 20);
});

test('a side that is rare in the sample is fetched by itself', async ({ app, page }) => {
  await app.start({ traces: trafficFile((trace) => shop({ fails: trace % 10 === 5 }), 200).data });
  await app.goto(`/diagnose?service=web&start=${startOf(0)}&end=${startOf(200)}&traces=20&by=failure`);
  await expect(verdict(page)).toContainText('Failed 20 traces');
  await expect(page.getByRole('group', { name: 'Report' })).not.toContainText(/before|after|worse/i);
  await expect(verdict(page)).toContainText('A sample');
  await expect(suspects(page).first().getByRole('heading')).toContainText('<b>pay</b>');
});

test('fetching can be canceled, the period is pinned, and an empty or failed one says what to do', async ({
  app,
  page,
}) => {
  const slow = faults.slowReply('search');
  await app.start({ traces: [], handlers: [slow.handler] });
  await app.goto('/diagnose?service=web');
  await slow.arrived;
  await expect(page.getByRole('heading', { name: 'Fetching the traces' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(page.getByText('Try a longer period')).toBeVisible();
  slow.release();
  expect(paramsOf(page).end - paramsOf(page).start).toBe(3600e6);

  await app.start({ handlers: [faults.noSuchRoute()] });
  await app.goto('/diagnose');
  await expect(page.getByRole('alert')).toContainText('Without a server, choose Files above.');
});

test('a log file shows what the spans do not, with its line as text', async ({ app, page }) => {
  const lines = Array.from({ length: 20 }, (_, trace) =>
    JSON.stringify({ level: 'error', msg: 'No <b>price</b>', trace_id: traceIdOf(trace), span_id: '0000000000000003' }),
  );
  await app.goto('/diagnose?by=files');
  await pick(page, {
    'branch.json': JSON.stringify(trafficFile(() => shop(), 20)),
    'main.json': JSON.stringify(trafficFile(() => shop(), 30, 100)),
  });
  await expect(verdict(page)).toContainText('Nothing changed');
  await pick(page, { 'cart.log': lines.join('\n') });
  await expect(verdict(page)).toContainText('GET /cart in cart now logs an error in 100% of traces');
  await expect(suspects(page).first()).toContainText('No <b>price</b>');
});

test('two files are two sides, a side takes more, and a selected suspect lasts through a reload', async ({
  app,
  page,
}) => {
  await app.goto('/diagnose?by=files');
  await expect(page.getByText('No files are open')).toBeVisible();
  await pick(page, {
    'branch.json': JSON.stringify(trafficFile(slowShop, 20)),
    'main.json': JSON.stringify(trafficFile(() => shop(), 30, 100)),
  });
  await expectSides(page, 30, 20);
  await expect(verdict(page)).toContainText('cart got worse');
  await page.getByRole('button', { name: 'Swap the sides' }).click();
  await expectSides(page, 20, 30);
  await pick(page, { 'more.json': JSON.stringify(trafficFile(() => shop(), 12, 200)) });
  await page.getByRole('combobox', { name: 'Files after' }).click();
  await page.locator('.ant-select-dropdown:visible').getByTitle('more.json (12)').click();
  await page.keyboard.press('Escape');
  await expectSides(page, 20, 42);
  await graphNodes(page).filter({ hasText: 'cart' }).click();
  await expectParams(page, { suspect: 'cart' });
  await page.reload();
  await expectSides(page, 20, 42);
  await expect(suspects(page).first()).toHaveAttribute('aria-current', 'true');
  await expectAccessibleInBothThemes(page);

  await app.goto('/diagnose?by=files&before=gone&after=lost');
  await expect(page.getByRole('alert')).toContainText('2 files that this browser does not have open');
});

test('search results have a map, which fills its canvas', async ({ app, page }) => {
  await app.start({ traces: INCIDENT });
  await app.goto(`/search?${SEARCH}`);
  await page.getByRole('button', { name: 'Map' }).click();
  await expectNodes(page, ['<b>pay</b>', 'cart', 'postgresql', 'web']);
  const frame = await page.locator('.graph-frame').boundingBox();
  const [first, last] = await Promise.all(
    ['web', 'postgresql'].map((name) => graphNodes(page).filter({ hasText: name }).boundingBox()),
  );
  expect(last.x + last.width - first.x).toBeGreaterThan(frame.width * 0.8);
  await graphNodes(page).filter({ hasText: 'postgresql' }).click();
  await expectRows(page, 'Callers', [expect.stringMatching(/^cart \| 20 \| [\d.]+ms \| [\d.]+ms \| 0%$/)]);
  await expectAccessibleInBothThemes(page);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true });

  test('nothing scrolls sideways, and a tap chooses the moment', async ({ app, page }) => {
    await app.start({ traces: INCIDENT });
    const overflow = () =>
      page.locator('html, .page').evaluateAll((all) => all.map((one) => one.scrollWidth - one.clientWidth));
    await app.goto(`/diagnose?${SEARCH}`);
    await expectSides(page, 40, 20);
    await page.touchscreen.tap(...(await spotOf(page, 29.5)));
    await expectSides(page, 30, 30);
    await expectAccessibleInBothThemes(page);
    for (const name of ['Before and after', 'Two periods', 'Attribute']) {
      await tab(page, name).tap();
      await expect(tab(page, name)).toHaveAttribute('aria-current', 'page');
      await expect(graphNodes(page).first()).toBeAttached();
      expect(await overflow()).toEqual([0, 0]);
    }
  });
});
