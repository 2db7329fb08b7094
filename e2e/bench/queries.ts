// Prints the processor time of queries and findings on a synthetic trace: npx tsx e2e/bench/queries.ts [SPANS]
import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { criticalPathOf } from '../../src/analysis/criticalPath/cachedPath';
import { findingsOf } from '../../src/analysis/findings/findings';
import { evaluateQuery } from '../../src/analysis/query/evaluate';
import { parseQuery } from '../../src/analysis/query/parse';
import { suggestionsFor } from '../../src/analysis/query/suggestions';
import { readTraceFile } from '../../src/formats/readTraces';
import { buildTrace, type Trace } from '../../src/trace/buildTrace';
import { NEEDLE_VALUE, writeTrace } from './syntheticTrace';

/** In this order: the fourth finds its key in the cache. */
const QUERIES = [
  'service=service-3 duration>100ms',
  'service=service-3 net.peer.port>60000',
  'http.response.status_code>=500',
  'http.response.status_code=200',
  'url.full~items/99',
  NEEDLE_VALUE,
  'shop.example',
];

async function syntheticTrace(spans: number): Promise<Trace> {
  const folder = mkdtempSync(join(tmpdir(), 'spoor-queries-'));
  try {
    const file = join(folder, 'trace.json');
    writeTrace(file, { spans });
    return buildTrace((await readTraceFile(file, createReadStream(file, { highWaterMark: 1 << 20 }))).parts);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function measure(label: string, work: () => Promise<unknown>): Promise<void> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  console.log(`${((user + system) / 1e6).toFixed(2).padStart(6)} s  ${label}`);
}

const trace = await syntheticTrace(Number(process.argv[2] ?? 100_000));
// The page finds it while opening the trace.
criticalPathOf(trace.table);
await measure('findings', () => findingsOf(trace));
await measure('first suggestions', () => suggestionsFor(trace, { type: 'key', typed: '' }));
for (const query of QUERIES) await measure(query, () => evaluateQuery(trace, parseQuery(query)));
