import { fileURLToPath } from 'node:url';
import { drawRunTrace } from '../src/analysis/agents/testing/describeRun';
import { sampleRuns } from '../src/cli/samples/sampleRuns';
import { spanIdOfLine, TRACE_ID } from '../src/trace/testing/drawTrace';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { CHECKOUT, details, openTrace, param, row as spanRow } from './support/tracePage';

const SWARM = fileURLToPath(new URL('cases/swarm-run.json', import.meta.url));
const SAMPLE = `/trace/${sampleRuns(0)[1].traceID}`;

const tree = (page) => page.getByRole('treegrid', { name: 'Agents and calls' });
const rows = (page) => tree(page).locator('[role="row"][aria-level]');
const row = (page, text) => rows(page).filter({ hasText: text }).first();
const overview = (page) => page.getByRole('complementary', { name: 'Run overview' });
const pane = (page) => page.getByRole('complementary', { name: 'Selection' });
const lanes = (page) => page.getByRole('region', { name: 'Agents over time' });
const button = (within, name) => within.getByRole('button', { name, exact: true });

async function openRun(app, page, trace, { query = '', ...options } = {}) {
  await app.start({ traces: [trace], ...options });
  await app.goto(`/trace/${TRACE_ID}?view=agents${query}`);
  await expect(rows(page).first()).toBeVisible();
}

const REPLY = `# Findings

**bold** <b>tag</b> <img src="http://images.example.com/a.png" onerror="document.title = 'run'">

![chart](http://images.example.com/b.png) [good](https://example.com/doc) [bad](javascript:void(0))

| a | b |
| - | - |
| 1 | 2 |`;

const HISTORY = Array.from({ length: 41 }, (_, at) => ({
  role: at % 2 ? 'assistant' : 'user',
  content: `turn ${at}.`,
}));

const AWKWARD = drawRunTrace(
  `app: run 0-9000000 gen_ai.operation.name=invoke_agent gen_ai.agent.name=author
    app: chat 0-2000000 gen_ai.operation.name=chat gen_ai.request.model=big gen_ai.usage.input_tokens=1000000 gen_ai.usage.output_tokens=100000
      app: POST /v1/chat 0-1900000 note=needle
    app: t 2000000-3000000 gen_ai.tool.name=Write tool.is_error=true
    app: t 3000000-4000000 gen_ai.tool.name=Dump
    app: chat 4000000-9000000 gen_ai.operation.name=chat gen_ai.request.model=other gen_ai.usage.input_tokens=500`,
  {
    2: { 'gen_ai.input.messages': HISTORY, 'gen_ai.completion': REPLY },
    4: { 'tool.input': '{"path":"a.ts","content":"one\\ntwo...[truncated 90 chars]', 'tool.output': 'Disk full' },
    5: { 'gen_ai.tool.call.result': 'a long line of output\n'.repeat(200_000) },
    6: { 'gen_ai.completion': `${'> '.repeat(5000)}deep` },
  },
);

const longRun = (calls) =>
  drawRunTrace(
    `app: run 0-${calls * 100} gen_ai.operation.name=invoke_agent gen_ai.agent.name=looper\n` +
      Array.from({ length: calls }, (_, at) => {
        const counts = 'gen_ai.usage.input_tokens=10 gen_ai.usage.output_tokens=1';
        return `  app: chat ${at * 100}-${at * 100 + 90} gen_ai.request.model=m ${counts} gen_ai.completion=reply-${at}`;
      }).join('\n'),
  );

test('an ordinary trace has no agent view, and loads none of its code', async ({ app, page }) => {
  await openTrace(app, page, { trace: CHECKOUT, query: '?view=agents' });
  await expect(button(page, 'Agents')).toHaveCount(0);
  expect(app.requests.filter(({ url }) => /agentJobs|AgentView|Markdown|Chart/.test(url.pathname))).toEqual([]);
});

test('a swarm opens on the timeline with its real times, a click from its agents', async ({ app, page }) => {
  await app.start({ traces: [], files: { [`/api/traces/${TRACE_ID}`]: SWARM } });
  await app.goto(`/trace/${TRACE_ID}`);
  const times = { planner: '12s', implementer: '45s', reviewer: '8s' };
  for (const [name, time] of Object.entries(times)) {
    await expect(spanRow(page, `subagent:${name}`)).toContainText(time);
    await expect(spanRow(page, `subagent:${name}`)).toHaveAttribute('data-critical');
  }
  await expect(spanRow(page, 'session_complete')).not.toHaveAttribute('data-critical');
  const chip = button(page, 'Agent run: 18.3k tokens');
  await expect(chip).toBeVisible();
  expect(app.requests.filter(({ url }) => /AgentView|Markdown|Chart/.test(url.pathname))).toEqual([]);

  await chip.click();
  for (const [name, time] of Object.entries(times)) await expect(button(lanes(page), `${name} ${time}`)).toBeVisible();
  await expect(overview(page).getByRole('heading', { name: '18,300 tokens' })).toBeVisible();
  await expect(overview(page).getByRole('row', { name: 'implementer 9,000 4,200 72%' })).toBeVisible();
  await expect(overview(page).locator('.recharts-bar-rectangle path')).toHaveCount(6);
  await row(page, 'planner').click();
  await expect(pane(page).getByRole('article')).toHaveText([/Act as the planner/, /Done/]);
  await page.goBack();
  await expect(spanRow(page, 'session_complete')).toBeVisible();
});

test('rounds and failures can be stepped through, and the URL restores the view', async ({ app, page }) => {
  await app.goto(`${SAMPLE}?view=agents`);
  await button(page.getByRole('group', { name: 'Break tokens down by' }), 'Model').click();
  await expect(overview(page).getByRole('table', { name: 'By model' }).getByRole('rowheader')).toHaveText([
    'heron-large',
    'heron-small',
  ]);

  await button(page, '1 failure').click();
  await expect(pane(page)).toContainText('The query took more than 5 s');
  await expect(pane(page).getByRole('article', { name: 'Input' })).toContainText('pg_lock_wait_seconds_total');

  await lanes(page)
    .getByRole('button', { name: /reviewer ×2/ })
    .click();
  await expect(pane(page)).toContainText('Rejected.');
  await button(page, 'Next round').click();
  await expect(pane(page)).toContainText('The limit holds');
  await button(page.getByRole('group', { name: 'Level of detail' }), 'Agents').click();
  await button(page, 'Raw text').click();
  await expect.poll(() => param(page, 'raw')).toBe('1');
  await page.reload();
  await expect(rows(page)).toHaveCount(7);
  await expect(tree(page).getByRole('row', { selected: true })).toContainText('reviewerround 2 of 2');
  await expect(pane(page)).toContainText('**Approved.** The limit holds');
  await button(page, 'Overview').click();
  await expect(overview(page).getByRole('table', { name: 'By model' })).toBeVisible();
});

test('Markdown is rendered without HTML, remote images or unsafe links', async ({ app, page }) => {
  await openRun(app, page, AWKWARD, { query: `&span=${spanIdOfLine(2)}` });
  const reply = pane(page).getByRole('article').last();
  await expect(reply.locator('strong')).toHaveText('bold');
  await expect(reply.getByRole('cell')).toHaveText(['1', '2']);
  await expect(reply).toContainText('<b>tag</b> <img src=');
  await expect(reply.locator('img, b')).toHaveCount(0);
  await expect(reply.getByRole('link', { name: 'good' })).toHaveAttribute('href', 'https://example.com/doc');
  await expect(reply.getByRole('link', { name: 'bad' })).toHaveCount(0);

  await expect(pane(page).getByRole('article')).toHaveCount(4);
  await button(page, 'Show 30 earlier messages of 38').click();
  await expect(pane(page).getByRole('article')).toHaveCount(34);
  await button(page, 'Go to the reply ↓').click();
  await expect(reply).toBeInViewport();
  await button(page, 'Raw text').click();
  expect(await reply.locator('pre').textContent()).toBe(REPLY);
});

test('cut-off JSON, megabytes of output and endless nesting stay readable', async ({ app, page }) => {
  await openRun(app, page, AWKWARD);
  await row(page, 'Write').click();
  await expect(pane(page).getByRole('article', { name: 'Input' }).getByRole('definition')).toHaveText([
    'a.ts',
    'one\ntwo...[truncated 90 chars]',
  ]);
  await expect(pane(page)).toContainText('This JSON was cut off');
  await expect(pane(page).getByRole('article', { name: 'Output' })).toContainText('Disk full');
  await page.keyboard.press('ArrowDown');
  await button(page, 'Expand (4,400,000 characters)').click();
  await button(page, 'Show more (4,380,000 characters left)').click();
  await expect(button(page, 'Show more (4,280,000 characters left)')).toBeVisible();
  await row(page, 'other').click();
  await expect(pane(page).getByRole('article')).toContainText('> > deep');
});

test('a prompt shows as typed, and a reply that cannot be formatted as plain text', async ({ app, page }) => {
  const prompt = '# Is 2*3*4 in __init__.py **or** `C:\\*.py`?';
  const replies = ['1. '.repeat(2000), '![a '.repeat(2000)];
  const messages = [...replies, '**Yes**'].map((content) => ({ role: 'assistant', content }));
  const trace = drawRunTrace('app: chat 0-10 gen_ai.operation.name=chat', {
    1: { 'gen_ai.prompt': prompt, 'gen_ai.output.messages': messages },
  });
  await openRun(app, page, trace, { query: `&span=${spanIdOfLine(1)}` });
  await expect(pane(page).locator('.markdown strong')).toHaveText('Yes');
  await expect(pane(page).locator('.run-plain')).toHaveText([prompt, ...replies]);
});

test('cost appears only with prices, and says what has none', async ({ app, page }) => {
  await openRun(app, page, AWKWARD);
  await expect(overview(page)).toContainText('For cost, add prices');
  await expect(page.locator('.run')).not.toContainText('$');
  await openRun(app, page, AWKWARD, { config: { genai: { prices: { big: { input: 2, output: 10 } } } } });
  await expect(row(page, 'big')).toContainText('$3.00');
  await expect(overview(page).getByRole('heading', { name: '1,100,500 tokens · ≥ $3.00' })).toBeVisible();
  await expect(overview(page)).toContainText('500 tokens have no price');
});

test('the selection, find and focus are shared with the timeline', async ({ app, page }) => {
  await openTrace(app, page, { trace: AWKWARD, query: `?span=${spanIdOfLine(2)}` });
  await button(details(page), 'Read the conversation').click();
  await expect(pane(page)).toContainText('Findings');
  await expect(details(page)).toHaveCount(0);

  await row(page, 'author').click();
  await page.keyboard.press('ArrowLeft');
  await expect(rows(page)).toHaveCount(1);
  await page.getByPlaceholder('Find...').fill('needle');
  await expect(row(page, 'big')).toHaveAttribute('aria-selected', 'true');
  await expect(pane(page).getByRole('heading', { name: 'POST /v1/chat' })).toBeVisible();
  await button(page, 'Focus on this subtree').click();
  await button(page, 'Show the whole run').click();

  await row(page, 'Dump').click();
  await button(page, 'Timeline').click();
  await expect(page.locator(`[data-span-id="${spanIdOfLine(5)}"]`)).toHaveAttribute('aria-selected', 'true');
});

test('a filter narrows the tree and the sums, and a short run in a long trace can be zoomed to', async ({
  app,
  page,
}) => {
  const call = (model, tokens) => `gen_ai.request.model=${model} gen_ai.usage.input_tokens=${tokens}`;
  const trace = drawRunTrace(`app: main 0-100000
    app: first 40000-41000 ${call('big', 100)}
    app: second 41000-42000 ${call('small', 20)}`);
  await openRun(app, page, trace, { query: '&q=second' });
  await expect(rows(page)).toHaveText([/small/]);
  await expect(overview(page).getByRole('heading', { name: '20 tokens', exact: true })).toBeVisible();
  await button(page, 'Zoom to the run').click();
  await expect.poll(() => param(page, 'range')).toBe('41000-42000');
});

test('a long run draws only what is on screen', async ({ app, page }) => {
  await openRun(app, page, longRun(20_000));
  await expect(overview(page)).toContainText('220,000 tokens');
  await tree(page).press('End');
  await expect(row(page, 'reply-19999')).toBeVisible();
  expect(await rows(page).count()).toBeLessThan(60);
  expect(await lanes(page).locator('[data-node]').count()).toBeLessThan(1000);
});

test('search results give the tokens of runs, and narrow by words of the prompt', async ({ app, page }) => {
  await app.goto('/search?service=assistant&lookback=1h');
  const results = page.getByRole('table', { name: 'Search results' });
  await expect(results.getByText(/^[\d.]+k tokens$/)).toHaveCount(2);
  await page.goto(`${page.url()}&name=fix+checkouts`);
  await expect(results.getByRole('link')).toHaveText([/Find and fix the slow checkouts/]);
  const tokens = await results.getByText(/ tokens$/).textContent();
  await results.getByRole('link').click();
  await expect(button(page, `Agent run: ${tokens}`)).toBeVisible();
});

test('opened files are listed with their tokens, also after a reload', async ({ app, page }) => {
  await app.goto('/search');
  await page
    .locator('input[type="file"]')
    .first()
    .setInputFiles([SWARM, SWARM.replace('swarm-run', 'zero-parent')]);
  await expect(page.getByText('18.3k tokens')).toBeVisible();
  await page.reload();
  await expect(page.getByText('18.3k tokens')).toBeVisible();
});

for (const colorScheme of ['light', 'dark']) {
  test(`the view passes axe in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await app.goto(`${SAMPLE}?view=agents`);
    await expect(overview(page).locator('.recharts-bar').first()).toBeAttached();
    await expect(overview(page).locator('.md-table')).toBeAttached();
    await expectAccessible(page, '.trace-page');
    for (const name of ['lead', 'query_metrics']) {
      await rows(page).locator('.node-name', { hasText: name }).click();
      await expect(pane(page).getByRole('heading', { name, level: 2 })).toBeVisible();
      await expect(pane(page).getByRole('article').first()).toBeVisible();
      await expectAccessible(page, '.trace-page');
    }
  });
}
