// Gives the same synthetic traces to each built viewer or program, in turn, and prints medians as JSON lines. See docs/performance.md.
import { Command } from 'commander';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CASES, measureFloor, type Case, type Figures, type Measure } from './cases';
import { writeManyTraces } from './manyTraces';
import { onStage } from './stage';
import { writeTrace } from './syntheticTrace';

interface Entrant {
  name: string;
  run: (file: string, figures: Figures) => Promise<unknown>;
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

async function runOnce(entrant: Entrant, file: string): Promise<void> {
  const figures: Figures = {};
  entrant.runs.push(figures);
  try {
    await entrant.run(file, figures);
  } catch (error) {
    entrant.failure = String(error).split('\n')[0];
  }
}

const inBrowser = (name: string, bundle: string | null, measure: Measure, policy?: string): Entrant => ({
  name,
  runs: [],
  run: (file, figures) =>
    onStage(
      bundle,
      file,
      (stage) => {
        stage.page.setDefaultTimeout(options.limit * 1000);
        return measure(stage, figures);
      },
      policy,
    ),
});

function entrantsOf({ measure, isRace, programs = {}, workerPolicy }: Case): Entrant[] {
  const commands = Object.entries(programs).map(([name, program]): Entrant => ({
    name,
    runs: [],
    run: async (file, figures) => Object.assign(figures, program(file)),
  }));
  if (!measure) return commands;
  const built = viewers.map(([name, path]) => inBrowser(name, resolve(path), measure, workerPolicy));
  return isRace ? [inBrowser('floor', null, measureFloor), ...built] : [...commands, built[0]];
}

function fileOf({ input }: Case): string {
  const file = join(folder, `${Object.values(input).join('-')}.json`);
  if (existsSync(file)) return file;
  if ('traces' in input) writeManyTraces(file, input.traces, input.spansEach);
  else writeTrace(file, input);
  return file;
}

const folder = mkdtempSync(join(tmpdir(), 'spoor-bench-'));
try {
  const heats = names.map((name) => ({ name, file: fileOf(CASES[name]), entrants: entrantsOf(CASES[name]) }));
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
