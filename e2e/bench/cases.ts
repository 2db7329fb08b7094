import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { FIRST_START_MS, MS_BETWEEN_TRACES } from './manyTraces';
import {
  findMs,
  longestTaskMs,
  now,
  rowsShown,
  scrollMs,
  showsText,
  timeUntil,
  WATCH_LONG_TASKS,
  when,
} from './probes';
import { duckDb, lineFloor, spoor, type Program } from './programs';
import { memoryMb, type Stage } from './stage';
import { NEEDLE_OPERATION, NEEDLE_VALUE, ROOT_OPERATION, TRACE_ID, type TraceSpec } from './syntheticTrace';

export type Figures = Record<string, number>;

/** It notes each figure as it gets it, so that a viewer that fails later keeps those. */
export type Measure = (stage: Stage, figures: Figures) => Promise<void>;

export interface Case {
  /** Cases with equal inputs share one file. */
  input: TraceSpec | { traces: number; spansEach: number };
  /** What is done in a browser. */
  measure?: Measure;
  /** It uses only what any viewer has, so the floor and other viewers run it too. */
  isRace?: boolean;
  /** A Content-Security-Policy for the worker. */
  workerPolicy?: string;
  programs?: Record<string, Program>;
}

/** A blank page that only fetches the reply and parses it. */
export const measureFloor: Measure = async (stage, figures) => {
  await stage.page.goto(stage.url);
  figures.openMs = await stage.page.evaluate(
    `fetch('/api/traces/${TRACE_ID}').then((reply) => reply.json()).then((json) => (window.reply = json) && performance.now())`,
  );
  figures.peakMb = await memoryMb(stage, 'VmHWM');
};

async function open({ page, url }: Stage): Promise<number> {
  await page.addInitScript(WATCH_LONG_TASKS);
  await page.goto(`${url}/trace/${TRACE_ID}`, { waitUntil: 'commit' });
  return rowsShown(page);
}

const race: Measure = async (stage, figures) => {
  figures.openMs = await open(stage);
  figures.blockMs = await longestTaskMs(stage.page);
  figures.scriptKb = stage.scriptKb();
  figures.scrollMs = await scrollMs(stage.page);
  figures.findMs = await findMs(stage.page);
  figures.peakMb = await memoryMb(stage, 'VmHWM');
};

const DETAILS_SHOWN = `document.querySelector('.span-details[aria-busy="false"]')`;

const interact: Measure = async (stage, figures) => {
  const { page } = stage;
  const press = (key: string, expression: string): Promise<number> =>
    timeUntil(page, () => page.keyboard.press(key), expression);
  const rowCount = `document.querySelector('[role="treegrid"]').ariaRowCount`;
  await open(stage);
  await page.waitForTimeout(2000);
  await page.evaluate('window.longestTask = 0');
  figures.zoomMs = await press('ArrowUp', showsText('Reset zoom'));
  figures.collapseAllMs = await press(']', `${rowCount} === '1'`);
  figures.expandAllMs = await press('[', `${rowCount} !== '1'`);
  await page.getByRole('treegrid').focus();
  figures.lastRowMs = await press('End', showsText(NEEDLE_OPERATION));
  figures.detailsMs = await press('Enter', DETAILS_SHOWN);
  figures.blockMs = await longestTaskMs(page);
};

const openDetails: Measure = async (stage, figures) => {
  const { page } = stage;
  figures.openMs = await open(stage);
  const root = page.getByRole('row').filter({ hasText: ROOT_OPERATION });
  figures.detailsMs = await timeUntil(page, () => root.dispatchEvent('click'), DETAILS_SHOWN);
  figures.blockMs = await longestTaskMs(page);
};

const openFile: Measure = async ({ page, url, traceFile }, figures) => {
  await page.goto(`${url}/search`);
  const input = await page.waitForSelector('input[type="file"]', { state: 'attached' });
  const from = await now(page);
  await input.setInputFiles(traceFile);
  await when(page, `document.querySelector('[role="treegrid"]')`);
  figures.openMs = (await rowsShown(page)) - from;
  figures.nsPerByte = (figures.openMs * 1e6) / statSync(traceFile).size;
};

const openInTurn: Measure = async (stage, figures) => {
  const { page } = stage;
  const goTo = (path: string): Promise<unknown> =>
    page.evaluate(`history.pushState(null, '', '${path}'), dispatchEvent(new PopStateEvent('popstate'))`);
  await page.goto(`${stage.url}/demo/draggable`);
  await page.waitForTimeout(500);
  figures.beforeMb = await memoryMb(stage, 'VmRSS');
  await goTo('/trace/1');
  await rowsShown(page);
  figures.firstMb = await memoryMb(stage, 'VmRSS');
  for (let turn = 2; turn <= 20; turn++) {
    await goTo('/demo/draggable');
    await when(page, `!document.querySelector('[role="treegrid"]')`);
    await page.waitForTimeout(200);
    await goTo(`/trace/${turn.toString(16)}`);
    await rowsShown(page);
  }
  await goTo('/demo/draggable');
  await page.waitForTimeout(5000);
  figures.peakMb = await memoryMb(stage, 'VmHWM');
  figures.afterMb = await memoryMb(stage, 'VmRSS');
};

/** B is A with every duration moved by up to a tenth, and one span in 200 renamed. The target is a `ratio` of at most 1. */
const compareTwo: Measure = async ({ page, url, traceFile }, figures) => {
  const textOfA = readFileSync(traceFile, 'utf8');
  const textOfB = textOfA
    .replace(/(?<="duration":)\d+/g, (micros, at) => String(Math.ceil(Number(micros) * (0.9 + (at % 21) / 100))))
    .replace(/"operationName":"/g, (key, at) => (at % 200 === 0 ? `${key}new ` : key));
  const goTo = (pair: string) => () =>
    page.evaluate(`history.pushState(null, '', '/trace/${pair}'), dispatchEvent(new PopStateEvent('popstate'))`);
  const opened = (count: number): string => `document.querySelectorAll('.picker strong').length === ${count}`;
  await page.addInitScript(WATCH_LONG_TASKS);
  await page.goto(`${url}/trace/...`);
  await page.waitForSelector('.chooser');
  try {
    figures.openMs = await timeUntil(page, goTo('a...'), opened(1));
    writeFileSync(traceFile, textOfB);
    const from = await now(page);
    await goTo('a...b')();
    const bothOpen = await when(page, opened(2));
    figures.compareMs = (await when(page, showsText('service-\\d+', 10))) - bothOpen;
    figures.openMs += bothOpen - from;
    figures.ratio = figures.compareMs / figures.openMs;
    figures.blockMs = await longestTaskMs(page);
  } finally {
    writeFileSync(traceFile, textOfA);
  }
};

/** Times each view as a share of the open. Each asks for an attribute that none before it has read. */
const askAfterOpening: Measure = async (stage, figures) => {
  const { page } = stage;
  const show = async (name: string, search: string, expression: string): Promise<void> => {
    const go = `history.pushState(null, '', location.pathname + '?${search}'), dispatchEvent(new PopStateEvent('popstate'))`;
    figures[`${name}Ms`] = await timeUntil(page, () => page.evaluate(go), expression);
    figures[`${name}Percent`] = (100 * figures[`${name}Ms`]) / figures.openMs;
  };
  const query = async (name: string, text: string): Promise<void> => {
    const rowCount = `document.querySelector('[role="treegrid"]')?.ariaRowCount`;
    const all: string = await page.evaluate(rowCount);
    await show(name, `q=${encodeURIComponent(text)}`, `${rowCount} < ${all}`);
    await timeUntil(page, () => page.goBack(), `${rowCount} == ${all}`);
  };
  figures.openMs = await open(stage);
  // The findings are worked out after the first paint.
  await page.waitForTimeout(3000);
  await query('numberQuery', 'http.response.status_code>=500');
  await query('textQuery', 'url.full~items/99');
  await query('needleQuery', `order.ref=${NEEDLE_VALUE}`);
  await show('logs', 'view=logs', showsText('^cache', 5));
  await show('group', 'view=statistics&group=attribute:net.peer.port', showsText('\\d groups$'));
};

const listMany: Measure = async (stage, figures) => {
  const { page, url, traceFile } = stage;
  await page.addInitScript(WATCH_LONG_TASKS);
  await page.goto(`${url}/search`);
  const input = await page.waitForSelector('input[type="file"]', { state: 'attached' });
  await page.waitForTimeout(1000);
  await page.evaluate('window.longestTask = 0');
  figures.listMs = await timeUntil(page, () => input.setInputFiles(traceFile), showsText('GET /route/', 5));
  figures.blockMs = await longestTaskMs(page);
  figures.listedMb = await memoryMb(stage, 'VmHWM');
  const analyze = (): Promise<void> => page.getByRole('link', { name: 'Analyze' }).click();
  figures.analyzeMs = await timeUntil(page, analyze, `document.querySelector('.analysis-panes')`);
  figures.peakMb = await memoryMb(stage, 'VmHWM');
};

function ofManyTraces(traces: number): Record<string, Program> {
  const middle = new Date(FIRST_START_MS + (traces * MS_BETWEEN_TRACES) / 2).toISOString();
  return { floor: lineFloor, summary: spoor('summary'), diagnose: spoor('diagnose', '--at', middle), duckdb: duckDb };
}

const LARGE = 100_000;
const NO_WEBASSEMBLY = "script-src 'self'";

export const CASES: Record<string, Case> = {
  small: { input: { spans: 100 }, measure: race, isRace: true },
  large: { input: { spans: LARGE }, measure: race, isRace: true },
  wide: { input: { spans: LARGE, shape: 'wide' }, measure: race, isRace: true },
  deep: { input: { spans: LARGE, shape: 'deep' }, measure: race, isRace: true },
  sequential: { input: { spans: LARGE, shape: 'sequential' }, measure: race, isRace: true },
  million: { input: { spans: 1_000_000 }, measure: race, isRace: true },
  'no-kernel': { input: { spans: 1_000_000 }, measure: race, workerPolicy: NO_WEBASSEMBLY },
  'million-use': { input: { spans: 1_000_000 }, measure: interact },
  'million-ask': { input: { spans: 1_000_000 }, measure: askAfterOpening },
  many: { input: { traces: LARGE, spansEach: 10 }, measure: listMany, programs: ofManyTraces(LARGE) },
  'one-span-traces': { input: { traces: 400_000, spansEach: 1 }, programs: { summary: spoor('summary') } },
  'one-trace': { input: { traces: 1, spansEach: 400_000 }, programs: { summary: spoor('summary') } },
  'jaeger-file': { input: { spans: LARGE }, measure: openFile },
  'otlp-file': { input: { spans: LARGE, format: 'otlp' }, measure: openFile },
  'huge-value': { input: { spans: 100, burden: '5 MB value' }, measure: openDetails },
  'many-logs': { input: { spans: 100, burden: '10,000 logs' }, measure: openDetails },
  twenty: { input: { spans: LARGE }, measure: openInTurn },
  compare: { input: { spans: LARGE }, measure: compareTwo },
};
