// Joins up to a million log lines, and fails unless time and memory grow linearly. See docs/performance.md.
import { Command } from 'commander';
import { execFileSync } from 'node:child_process';
import { readTraceFile } from '../../src/formats/readTraces';
import { LogSet } from '../../src/trace/logs/logSet';
import { TraceSet } from '../../src/trace/traceSet';
import { spanIdAt } from './syntheticTrace';

const SIZES = [250_000, 1_000_000];
/** A line of the largest size may cost this many times one of the smallest. Quadratic work would cost four times. */
const MAX_GROWTH = 1.5;
const LINES_IN_A_CHUNK = 5000;
const START_MS = 1_790_000_000_000;

type Writer = (traceId: string, spanId: string, index: number) => string;

const isoTime = (index: number): string => new Date(START_MS + (index % 1000)).toISOString();

const pino: Writer = (trace_id, span_id, index) =>
  JSON.stringify({ level: 30, time: START_MS + (index % 1000), trace_id, span_id, msg: `order ${index} saved` });

const logfmt: Writer = (traceId, spanId, index) =>
  `time=${isoTime(index)} level=INFO msg="order ${index} saved" trace_id=${traceId} span_id=${spanId}`;

function docker(traceId: string, spanId: string, index: number): string {
  const time = isoTime(index);
  const log = `${time.slice(11, -1)} INFO  a.Orders TraceID: ${traceId} SpanID: ${spanId} order ${index} saved\n`;
  return JSON.stringify({ log, stream: 'stdout', time });
}

const CASES: Record<string, { write: Writer; linesPerSpan: number; spansPerTrace: number }> = {
  pino: { write: pino, linesPerSpan: 10, spansPerTrace: 10 },
  logfmt: { write: logfmt, linesPerSpan: 10, spansPerTrace: 10 },
  docker: { write: docker, linesPerSpan: 10, spansPerTrace: 10 },
  'one-trace': { write: pino, linesPerSpan: 10, spansPerTrace: Infinity },
  'one-span': { write: pino, linesPerSpan: Infinity, spansPerTrace: 1 },
};

/** Makes the text as it is read, so that it takes no memory. */
function* chunksOf(count: number, lineAt: (index: number) => string): Generator<Uint8Array> {
  for (let from = 0; from < count; from += LINES_IN_A_CHUNK) {
    const length = Math.min(LINES_IN_A_CHUNK, count - from);
    yield Buffer.from(Array.from({ length }, (_, at) => `${lineAt(from + at)}\n`).join(''));
  }
}

interface Cost {
  /** Processor time, to which other programs add little. It includes making the text. */
  seconds: number;
  peakMegabytes: number;
}

async function measure(name: string, lines: number): Promise<Cost> {
  const { write, linesPerSpan, spansPerTrace } = CASES[name];
  const spans = Math.max(1, lines / linesPerSpan);
  const rootOf = (span: number): number => span - (span % spansPerTrace);
  const traceIdOf = (span: number): string => spanIdAt(rootOf(span)).repeat(2);
  const spanAt = (span: number): string =>
    JSON.stringify({
      ...{ traceId: traceIdOf(span), id: spanIdAt(span), name: 'save', timestamp: START_MS * 1000, duration: 1e6 },
      parentId: span === rootOf(span) ? undefined : spanIdAt(rootOf(span)),
    });
  const lineAt = (index: number): string => write(traceIdOf(index % spans), spanIdAt(index % spans), index);

  const [memoryBefore, timeBefore] = [process.memoryUsage.rss(), process.cpuUsage()];
  const traces = new TraceSet((await readTraceFile('spans', chunksOf(spans, spanAt))).parts);
  const logs = new LogSet();
  logs.add((await readTraceFile('logs', chunksOf(lines, lineAt))).logs.parts);
  const joined = Array.from(traces, (trace) => logs.join(trace)).reduce(
    (sum, trace) => sum + (trace.logs?.count ?? 0),
    0,
  );
  if (joined !== lines) throw new Error(`${joined} of ${lines} lines joined`);
  const { user, system } = process.cpuUsage(timeBefore);
  const peakBytes = process.resourceUsage().maxRSS * 1024 - memoryBefore;
  return { seconds: Math.round((user + system) / 1e4) / 100, peakMegabytes: Math.round(peakBytes / 2 ** 20) };
}

/** Each size runs in a process of its own, since a process has only one peak. */
function compareSizes(name: string): void {
  const costs = SIZES.map((lines) => {
    const args = [...process.execArgv, process.argv[1], name, '--lines', String(lines)];
    const cost = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as Cost;
    console.log(JSON.stringify({ case: name, lines, ...cost }));
    return cost;
  });
  for (const key of ['seconds', 'peakMegabytes'] as const) {
    const growth = costs[1][key] / costs[0][key] / (SIZES[1] / SIZES[0]);
    if (growth <= MAX_GROWTH) continue;
    console.error(`${name}: ${key} per line grew ${growth.toFixed(1)} times`);
    process.exitCode = 1;
  }
}

const command = new Command()
  .argument('[cases...]', Object.keys(CASES).join(', '))
  .option('--lines <count>', 'measure only this size')
  .parse();
const { lines } = command.opts<{ lines?: string }>();
for (const name of command.args.length > 0 ? command.args : Object.keys(CASES)) {
  if (!(name in CASES)) command.error(`There is no case "${name}".`);
  if (lines) console.log(JSON.stringify(await measure(name, Number(lines))));
  else compareSizes(name);
}
