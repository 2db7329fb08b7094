import { findingsOf, reportOf } from '../../analysis/findings/findings';
import { summarizeTrace } from '../../analysis/summary/summary';
import { TraceSet } from '../../trace/traceSet';
import { LogFiles } from '../logFiles';
import { readFiles } from '../readFiles';
import { print } from '../terminal';
import { describeFormats, describeTraces } from './summaryText';

/** A write for each line would take as long as making it. */
const LINES_PER_WRITE = 200;

/** One trace a line. */
async function printJson(traces: TraceSet): Promise<void> {
  const lines = ['['];
  let left = traces.size;
  for (const trace of traces) {
    const findings = (await findingsOf(trace)).map((finding) => reportOf(trace.table, finding));
    lines.push(JSON.stringify({ ...summarizeTrace(trace), findings }) + (--left > 0 ? ',' : ''));
    if (lines.length === LINES_PER_WRITE) await print(lines.splice(0));
  }
  await print([...lines, ']']);
}

export async function printSummary(files: string[], { json }: { json?: boolean }): Promise<void> {
  const logs = new LogFiles();
  const traces = new TraceSet([], logs.set);
  const { refused, byFormat } = await readFiles(files, traces, logs);
  logs.report();
  if (refused > 0) process.exitCode = 1;
  if (traces.size === 0) return;
  await (json ? printJson(traces) : print([...(await describeTraces(traces)), '', ...describeFormats(byFormat)]));
}
