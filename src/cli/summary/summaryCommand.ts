import { findingsOf, reportOf } from '../../analysis/findings/findings';
import { summarizeTrace } from '../../analysis/summary/summary';
import type { Trace } from '../../trace/buildTrace';
import { TraceSet } from '../../trace/traceSet';
import { readFiles } from '../readFiles';
import { print } from '../terminal';
import { describeFormats, describeTraces } from './summaryText';

/** One trace a line. */
async function printJson(traces: Trace[]): Promise<void> {
  await print(['[']);
  for (const [index, trace] of traces.entries()) {
    const findings = (await findingsOf(trace)).map((finding) => reportOf(trace.table, finding));
    await print([JSON.stringify({ ...summarizeTrace(trace), findings }) + (index < traces.length - 1 ? ',' : '')]);
  }
  await print([']']);
}

export async function printSummary(files: string[], { json }: { json?: boolean }): Promise<void> {
  const traces = new TraceSet();
  const { refused, byFormat } = await readFiles(files, traces);
  if (refused > 0) process.exitCode = 1;
  if (traces.size === 0) return;
  await (json
    ? printJson([...traces])
    : print([...(await describeTraces([...traces])), '', ...describeFormats(byFormat)]));
}
