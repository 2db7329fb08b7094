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
import { readFiles } from '../../src/cli/readFiles';
import { TraceSet } from '../../src/trace/traceSet';

const LABELS = z
  .array(z.object({ case: z.string(), system: z.string(), faultKind: z.string(), rootCauseService: z.string() }))
  .min(1);

type Case = z.infer<typeof LABELS>[number] & Sides<Digest[]> & { source: Digests };

interface Result extends Case {
  diagnosis: Diagnosis;
  /** Between the two halves of the baseline. */
  halves: Diagnosis;
}

const program: Command = new Command('npm run bench:diagnosis --')
  .argument('<folder>', 'with labels.json, and for each case baseline.jsonl.gz and incident.jsonl.gz in a folder')
  .option('--cases', 'also print the answer for each case')
  .option('--thresholds', 'also score with each threshold moved down and up')
  .parse();
const options = program.opts<{ cases?: boolean; thresholds?: boolean }>();
const folder = resolve(process.env.INIT_CWD ?? '.', program.args[0]);

function readLabels(): z.infer<typeof LABELS> {
  const path = join(folder, 'labels.json');
  if (!existsSync(path)) program.error(`There is no ${path}.`);
  try {
    return LABELS.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return program.error(`${path} must be a JSON list of {case, system, faultKind, rootCauseService}.`);
  }
}

/** In time order. */
async function digestFile(path: string, source: Digests): Promise<Digest[]> {
  const traces = new TraceSet();
  if ((await readFiles([path], traces)).refused > 0) process.exit(1);
  const digests: Digest[] = [];
  for (const trace of traces) digests.push(await source.add(trace));
  return digests.sort((a, b) => a.start - b.start);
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

const cases: Case[] = [];
for (const label of readLabels()) {
  const source = new Digests();
  const before = await digestFile(join(folder, label.case, 'baseline.jsonl.gz'), source);
  const after = await digestFile(join(folder, label.case, 'incident.jsonl.gz'), source);
  cases.push({ ...label, source, before, after });
}

const results = await resultsOf(cases, THRESHOLDS);
const systems = [...new Set(cases.map(({ system }) => system))];
const groups = [results, ...systems.map((system) => results.filter((one) => one.system === system))];
const quiet = new Set<Result>();
for (const one of results) if (!(await proposeSplit(one.source, one.before))) quiet.add(one);
printTable([
  ['Measure', 'All', ...systems],
  ...Object.entries(MEASURES).map(([name, measure]) => [name, ...groups.map(measure)]),
  ['Says that something changed, in a fault', ...groups.map((group) => score(group, (one) => one.diagnosis.changed))],
  ['Proposes no moment within a baseline', ...groups.map((group) => score(group, (one) => quiet.has(one)))],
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
