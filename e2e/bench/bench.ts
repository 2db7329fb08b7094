// Opens the same synthetic traces in each built viewer, in turn, and prints medians as JSON lines. See docs/performance.md.
import { Command } from 'commander';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CASES, measureFloor, type Case, type Figures, type Measure } from './cases';
import { onStage } from './stage';
import { writeTrace } from './syntheticTrace';

interface Entrant {
  name: string;
  bundle: string | null;
  measure: Measure;
  runs: Figures[];
  failure?: string;
}

const program = new Command('npm run bench --')
  .argument('[cases...]', `all if none is named: ${Object.keys(CASES).join(', ')}`)
  .option('--viewer <name=folder...>', 'other built viewers to race', [])
  .option('--runs <count>', 'runs of each case', Number, 3)
  .option('--limit <seconds>', 'how long to wait for any one step', Number, 120)
  .parse();
const options = program.opts<{ viewer: string[]; runs: number; limit: number }>();

const names = program.args.length > 0 ? program.args : Object.keys(CASES);
const viewers = ['spoor=dist', ...options.viewer].map((entry) => entry.split(/=(.*)/));
for (const name of names) if (!Object.hasOwn(CASES, name)) program.error(`There is no case "${name}". See --help.`);
for (const [name, folder = ''] of viewers) {
  if (!existsSync(join(folder, 'index.html'))) program.error(`"${folder}" has no index.html for the viewer "${name}".`);
}

function medians(runs: Figures[]): Figures {
  const keys = [...new Set(runs.flatMap(Object.keys))];
  const medianOf = (key: string): number => {
    const seen = runs.flatMap((run) => run[key] ?? []).sort((a, b) => a - b);
    const middle = seen[seen.length >> 1];
    return Number(middle.toFixed(middle < 20 ? 1 : 0));
  };
  return Object.fromEntries(keys.map((key) => [key, medianOf(key)]));
}

async function runOnce(entrant: Entrant, traceFile: string): Promise<void> {
  const figures: Figures = {};
  entrant.runs.push(figures);
  try {
    await onStage(entrant.bundle, traceFile, (stage) => {
      stage.page.setDefaultTimeout(options.limit * 1000);
      return entrant.measure(stage, figures);
    });
  } catch (error) {
    entrant.failure = String(error).split('\n')[0];
  }
}

function entrantsOf({ measure, isRace }: Case): Entrant[] {
  const built = viewers.map(([name, path]): Entrant => ({ name, bundle: resolve(path), measure, runs: [] }));
  return isRace ? [{ name: 'floor', bundle: null, measure: measureFloor, runs: [] }, ...built] : [built[0]];
}

const folder = mkdtempSync(join(tmpdir(), 'spoor-bench-'));
try {
  const heats = names.map((name) => ({ name, file: join(folder, `${name}.json`), entrants: entrantsOf(CASES[name]) }));
  for (const { name, file } of heats) writeTrace(file, CASES[name].trace);
  // Cases take turns as viewers do, since a machine's speed drifts and shapes are compared with each other.
  for (let run = 1; run <= options.runs; run++) {
    console.error(`Run ${run} of ${options.runs}`);
    for (const { file, entrants } of heats) {
      for (const entrant of entrants) if (!entrant.failure) await runOnce(entrant, file);
    }
  }
  for (const { name, entrants } of heats) {
    for (const { name: viewer, runs, failure } of entrants) {
      console.log(JSON.stringify({ case: name, viewer, ...medians(runs), failure }));
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
