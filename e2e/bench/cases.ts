import { readFileSync, statSync, writeFileSync } from 'node:fs';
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
import { memoryMb, type Stage } from './stage';
import { NEEDLE_OPERATION, ROOT_OPERATION, TRACE_ID, type TraceSpec } from './syntheticTrace';

export type Figures = Record<string, number>;

/** It notes each figure as it gets it, so that a viewer that fails later keeps those. */
export type Measure = (stage: Stage, figures: Figures) => Promise<void>;

export interface Case {
  trace: TraceSpec;
  measure: Measure;
  /** It uses only what any viewer has, so the floor and other viewers run it too. */
  isRace?: boolean;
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

const LARGE = 100_000;

export const CASES: Record<string, Case> = {
  small: { trace: { spans: 100 }, measure: race, isRace: true },
  large: { trace: { spans: LARGE }, measure: race, isRace: true },
  wide: { trace: { spans: LARGE, shape: 'wide' }, measure: race, isRace: true },
  deep: { trace: { spans: LARGE, shape: 'deep' }, measure: race, isRace: true },
  sequential: { trace: { spans: LARGE, shape: 'sequential' }, measure: race, isRace: true },
  million: { trace: { spans: 1_000_000 }, measure: race, isRace: true },
  'million-use': { trace: { spans: 1_000_000 }, measure: interact },
  'jaeger-file': { trace: { spans: LARGE }, measure: openFile },
  'otlp-file': { trace: { spans: LARGE, format: 'otlp' }, measure: openFile },
  'huge-value': { trace: { spans: 100, burden: '5 MB value' }, measure: openDetails },
  'many-logs': { trace: { spans: 100, burden: '10,000 logs' }, measure: openDetails },
  twenty: { trace: { spans: LARGE }, measure: openInTurn },
  compare: { trace: { spans: LARGE }, measure: compareTwo },
};
