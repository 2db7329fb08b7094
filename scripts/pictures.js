// `npm run pictures [NAME...]`: takes the manual's pictures anew, by following its walkthroughs in the built viewer.
import { chromium } from '@playwright/test';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findOrInstallChromium } from './chromium.js';
import { fail, ROOT, say } from './processes.js';

const WIDTH = 1280;
const CHECKOUTS = 'service=storefront&operation=POST+/checkout&limit=500';
const DUMPS = ['clickhouse-otel-traces.csv', 'compose-prefix.log'];

const servers = [];

/** Starts `spoor serve`, and gives the URLs that it prints. The first is the viewer's. */
async function serve(...args) {
  const server = spawn(process.execPath, ['dist-cli/spoor.js', 'serve', '--port', '0', ...args], { cwd: ROOT });
  servers.push(server);
  const [output] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  return String(output).match(/http:\/\/[\d.:]+/g);
}

const results = (page) => page.locator('main a[href*="trace/"]');
const openView = (page, name) => page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name }).click();
const setHeight = (page, height) => page.setViewportSize({ width: WIDTH, height });

async function listCheckouts(page, ...args) {
  const [url] = await serve(...args);
  await page.goto(`${url}/search?${CHECKOUTS}&sort=-duration`);
}

async function openSlowestCheckout(page, ...args) {
  await listCheckouts(page, ...args);
  await results(page).first().click();
  await page.getByPlaceholder('Find...').clear();
}

/** The steps that lead to each picture. */
const PICTURES = {
  async 'slow-request'(page) {
    await openSlowestCheckout(page);
    await page.getByText(/of the critical path is in checkout/).click();
    await page.getByText('db.query.text').waitFor();
  },

  async compare(page) {
    await listCheckouts(page);
    const rows = page
      .getByRole('main')
      .getByRole('row')
      .filter({ has: page.getByRole('link') });
    const sortByStart = page.getByRole('columnheader', { name: 'Start' }).getByRole('button');
    await sortByStart.click();
    await rows
      .filter({ has: page.getByText(/^3[3-7]\dms$/) })
      .first()
      .getByRole('checkbox')
      .check();
    await page.getByRole('columnheader', { name: 'Duration' }).getByRole('button').click();
    await rows.filter({ hasText: '1.95s' }).getByRole('checkbox').check();
    await page.getByRole('link', { name: 'Compare 2 traces' }).click();
    await page.getByText('UPDATE promotions').first().waitFor();
  },

  async 'slow-traces'(page) {
    await listCheckouts(page);
    await page.getByRole('link', { name: 'Analyze' }).click();
    await page.getByText('FLASH50').first().waitFor();
  },

  async 'agent-run'(page) {
    await page.goto(`${(await serve())[0]}/search?service=assistant&sort=-duration`);
    await results(page).first().click();
    await openView(page, 'Agents');
  },

  async 'what-changed'(page) {
    await setHeight(page, 660);
    await page.goto((await serve())[0]);
    await page.getByRole('link', { name: 'What changed?' }).click();
    await page.getByText('Suspect 1').waitFor();
  },

  async 'your-app'(page) {
    await setHeight(page, 600);
    const [url, endpoint] = await serve('--receive', '--otlp-http-port', '0', '--otlp-grpc-port', '0');
    const env = { ...process.env, OTEL_EXPORTER_OTLP_ENDPOINT: endpoint };
    await promisify(execFile)(process.execPath, ['docs/example-app.js'], { cwd: ROOT, env });
    await page.goto(url);
    await results(page).first().click();
    await page.getByText(/logged an error/).click();
  },

  async 'open-a-dump'(page) {
    await setHeight(page, 440);
    await page.goto((await serve())[0]);
    const files = DUMPS.map((name) => join(ROOT, 'e2e/cases/dumps', name));
    await page.locator('input[type="file"]').first().setInputFiles(files);
    await page.getByText('stock: reserve failed').waitFor();
  },

  async share(page) {
    await openSlowestCheckout(page);
    await page.getByRole('button', { name: 'Share', exact: true }).click();
    await page.getByLabel('Note').fill('Checkouts wait for a row lock');
    await page.getByRole('dialog').getByLabel('Redact').check();
    await page.getByText(/values replaced/).waitFor();
  },

  async search(page) {
    const [url] = await serve();
    await page.goto(`${url}/search?service=storefront&tags={"error":"true"}&lookback=1h&limit=20`);
    await results(page).first().waitFor();
  },

  async 'link-pattern'(page) {
    await openSlowestCheckout(page, '--config', 'config/jaeger-ui.json');
    await setHeight(page, 600);
    await page.getByText('order.id', { exact: true }).waitFor();
  },
};

async function take(browser, name) {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 720 }, timezoneId: 'UTC', locale: 'en-US' });
  try {
    await PICTURES[name](page);
    await page.mouse.move(0, 0);
    await page.getByRole('progressbar').first().waitFor({ state: 'hidden' });
    // Charts and graphs give no sign when they have settled.
    await page.waitForTimeout(2000);
    // WebP is far smaller than PNG, and Playwright's own screenshots cannot be WebP.
    const session = await page.context().newCDPSession(page);
    const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: 85 });
    writeFileSync(join(ROOT, 'docs/pictures', `${name}.webp`), data, 'base64');
    say(`Took ${name}.`);
  } catch (error) {
    say(`Could not take ${name}: ${error.message}`);
    process.exitCode = 1;
  } finally {
    await page.close();
    for (const server of servers.splice(0)) server.kill();
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PICTURES);
for (const name of names) {
  if (!Object.hasOwn(PICTURES, name))
    fail(`No picture is named ${name}. There are: ${Object.keys(PICTURES).join(', ')}`);
}
const browser = await chromium.launch({ executablePath: await findOrInstallChromium() });
for (const name of names) await take(browser, name);
await browser.close();
