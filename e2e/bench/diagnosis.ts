// Scores the diagnosis on a folder of labeled incidents. See docs/diagnosis.md.
import { Command } from 'commander';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { diagnose } from '../../src/analysis/diagnosis/diagnose';
import { Digests, type Digest } from '../../src/analysis/diagnosis/digests';
import { proposeSplit } from '../../src/analysis/diagnosis/moment';
import type { Diagnosis, Sides } from '../../src/analysis/diagnosis/report';
import { THRESHOLDS, type Thresholds } from '../../src/analysis/diagnosis/thresholds';
import { unpaced } from '../../src/analysis/common/pacing';
import { LogFiles } from '../../src/cli/logFiles';
import { readFiles } from '../../src/cli/readFiles';
import { TraceSet } from '../../src/trace/traceSet';

const LABELS = z
  .array(z.object({ case: z.string(), system: z.string(), faultKind: z.string(), rootCauseService: z.string() }))
  .min(1);

const [TRACE_ENDING, LOG_ENDING] = ['.jsonl.gz', '.log.gz'];

type Label = z.infer<typeof LABELS>[number];

interface Case extends Label, Sides<Digest[]> {
  source: Digests;
  /** Within the baseline. */
  proposesMoment: boolean;
}

interface Result extends Case {
  diagnosis: Diagnosis;
  /** Between the two halves of the baseline. */
  halves: Diagnosis;
}

const program: Command = new Command('npm run bench:diagnosis --')
  .argument(
    '<folder>',
    'with labels.json, and a folder for each case: {baseline,incident}.jsonl.gz, and perhaps .log.gz',
  )
  .option('--cases', 'also print the answer for each case')
  .option('--thresholds', 'also score with each threshold moved down and up')
  .parse();
const options = program.opts<{ cases?: boolean; thresholds?: boolean }>();
const folder = resolve(process.env.INIT_CWD ?? '.', program.args[0]);

function readLabels(): Label[] {
  const path = join(folder, 'labels.json');
  if (!existsSync(path)) program.error(`There is no ${path}.`);
  try {
    return LABELS.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return program.error(`${path} must be a JSON list of {case, system, faultKind, rootCauseService}.`);
  }
}

/** In time order. */
async function digestFiles(paths: string[], source: Digests): Promise<Digest[]> {
  const logs = new LogFiles();
  const traces = new TraceSet([], logs.set);
  if ((await readFiles(paths, traces, logs)).refused > 0) process.exit(1);
  const digests: Digest[] = [];
  for (const trace of traces) digests.push(await source.add(trace));
  return digests.sort((a, b) => a.start - b.start);
}

const pathsOf = ({ case: name }: Label, side: string, endings: string[]): string[] =>
  endings.map((ending) => join(folder, name, side + ending));

const hasLogs = (label: Label): boolean => existsSync(pathsOf(label, 'incident', [LOG_ENDING])[0]);

async function readCase(label: Label, ...endings: string[]): Promise<Case> {
  const source = new Digests();
  const before = await digestFiles(pathsOf(label, 'baseline', endings), source);
  const after = await digestFiles(pathsOf(label, 'incident', endings), source);
  return { ...label, source, before, after, proposesMoment: (await proposeSplit(source, before)) !== undefined };
}

async function resultsOf(cases: Case[], limits: Thresholds): Promise<Result[]> {
  const results: Result[] = [];
  for (const one of cases) {
    const middle = one.before.length >> 1;
    const halves = { before: one.before.slice(0, middle), after: one.before.slice(middle) };
    results.push({
      ...one,
      diagnosis: await diagnose(one.source, one, unpaced, limits),
      halves: await diagnose(one.source, halves, unpaced, limits),
    });
  }
  return results;
}

const isRight = ({ diagnosis, rootCauseService }: Result): boolean =>
  diagnosis.suspects[0]?.service === rootCauseService;

function score<T>(items: T[], holds: (item: T) => boolean): string {
  const hits = items.filter(holds).length;
  return items.length === 0 ? '-' : `${hits}/${items.length} (${Math.round((100 * hits) / items.length)}%)`;
}

const MEASURES: Record<string, (results: Result[]) => string> = {
  'CPU and network faults, right service first': (results) =>
    score(
      results.filter(({ faultKind }) => /cpu|network/.test(faultKind)),
      isRight,
    ),
  'All faults, right service first': (results) => score(results, isRight),
  'Right, when it says that something changed': (results) =>
    score(
      results.filter(({ diagnosis }) => diagnosis.changed),
      isRight,
    ),
  'Nothing changed between the halves of a baseline': (results) =>
    score(results, ({ halves }) => halves.verdict === 'nothing-changed'),
};

function printTable(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.toSpliced(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  for (const row of lines) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  console.log();
}

const labels = readLabels();
const [withoutLogs, cases]: Case[][] = [[], []];
for (const label of labels) {
  const bare = await readCase(label, TRACE_ENDING);
  withoutLogs.push(bare);
  cases.push(hasLogs(label) ? await readCase(label, TRACE_ENDING, LOG_ENDING) : bare);
}

/** All cases, and then those of each system that some of `listed` are of. */
function columnsOf(all: Result[], listed: Label[], suffix: string): { name: string; group: Result[] }[] {
  const systems = [...new Set(listed.map(({ system }) => system))];
  const columns = systems.map((name) => ({ name: name + suffix, group: all.filter(({ system }) => system === name) }));
  return listed.length > 0 ? [{ name: `All${suffix}`, group: all }, ...columns] : [];
}

const results = await resultsOf(cases, THRESHOLDS);
const columns = [
  ...columnsOf(await resultsOf(withoutLogs, THRESHOLDS), labels, ''),
  ...columnsOf(results, labels.filter(hasLogs), ', with logs'),
];
const measures: typeof MEASURES = {
  ...MEASURES,
  'Says that something changed, in a fault': (group) => score(group, (one) => one.diagnosis.changed),
  'Proposes no moment within a baseline': (group) => score(group, (one) => !one.proposesMoment),
};
printTable([
  ['Measure', ...columns.map(({ name }) => name)],
  ...Object.entries(measures).map(([name, measure]) => [name, ...columns.map(({ group }) => measure(group))]),
]);

if (options.cases) {
  const rowOf = (one: Result): string[] => {
    const { verdict, suspects } = one.diagnosis;
    return [
      one.case,
      one.faultKind,
      one.rootCauseService,
      verdict,
      isRight(one) ? 'right' : (suspects[0]?.service ?? '-'),
    ];
  };
  printTable([['Case', 'Fault', 'In', 'Verdict', 'First suspect'], ...results.map(rowOf)]);
}

if (options.thresholds) {
  const rows = [['Threshold', 'Value', 'CPU and network', 'All faults', 'When changed', 'Baseline halves']];
  for (const [name, value] of Object.entries(THRESHOLDS)) {
    // A ratio of 1 is no change, so it is the part above 1 that moves.
    const base = name.endsWith('Ratio') || name.endsWith('Factor') ? 1 : 0;
    for (const moved of [1 / 1.5, 1.5].map((factor) => base + (value - base) * factor)) {
      const scored = await resultsOf(cases, { ...THRESHOLDS, [name]: moved });
      rows.push([
        name,
        String(Number(moved.toPrecision(3))),
        ...Object.values(MEASURES).map((measure) => measure(scored)),
      ]);
    }
  }
  printTable(rows);
}
