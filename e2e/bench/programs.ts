// The contestants that run without a browser: the command, its floor, and DuckDB as a peer.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, ROOT } from '../integration/support/processes';
import type { Figures } from './cases';

export type Program = (file: string) => Figures;

const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** Every contestant gets the 2 GB heap of a small machine. */
function runNode(args: string[], cwd = ROOT): Figures {
  const from = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--max-old-space-size=2048', '--import', REPORT_USAGE, ...args],
    {
      cwd,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
    },
  );
  const wallMs = performance.now() - from;
  if (status !== 0) throw new Error(`It ended with status ${status}: ${output[2]}`);
  const usage = JSON.parse(output[3]!) as NodeJS.ResourceUsage;
  return { wallMs, cpuMs: (usage.userCPUTime + usage.systemCPUTime) / 1000, peakMb: usage.maxRSS / 1024 };
}

const runScript = (script: string, file: string, cwd?: string): Figures =>
  runNode(['--input-type=module', '--eval', script, file], cwd);

export const spoor =
  (command: string, ...options: string[]): Program =>
  (file) =>
    runNode(['dist-cli/spoor.js', command, file, ...options]);

/** Reads the file line by line, parses each, and keeps nothing. */
export const lineFloor: Program = (file) =>
  runScript(
    `import { createReadStream } from 'node:fs';
    import { createInterface } from 'node:readline';
    for await (const line of createInterface({ input: createReadStream(process.argv[1]) })) JSON.parse(line);`,
    file,
  );

const DUCKDB = '@duckdb/node-api@2.0.0-r.1';

const SLOWEST_TRACES = `
  select span.traceId, max(span.endTimeUnixNano::bigint) - min(span.startTimeUnixNano::bigint) as duration
  from (select unnest(scope.spans) as span
    from (select unnest(resource.scopeSpans) as scope
      from (select unnest(resourceSpans) as resource from read_ndjson($1))))
  group by all order by duration desc limit 10`;

/** Finds the ten slowest traces. It is large, so it is installed into the user's cache and only when needed. */
export const duckDb: Program = (file) => {
  const folder = join(CACHE, DUCKDB.replace(/\W+/g, '-').slice(1));
  if (!existsSync(join(folder, 'package-lock.json'))) {
    mkdirSync(folder, { recursive: true });
    spawnSync('npm', ['install', '--silent', '--prefix', folder, DUCKDB], { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  return runScript(
    `import { DuckDBConnection } from '@duckdb/node-api';
    const connection = await DuckDBConnection.create();
    const found = await connection.runAndReadAll(${JSON.stringify(SLOWEST_TRACES)}, [process.argv[1]]);
    if (found.getRows().length !== 10) throw new Error('DuckDB found no traces.');`,
    file,
    folder,
  );
};
