import { NO_NODE } from '../analysis/callTree/callPathTree';
import { mergeCallPaths, type CallPaths } from '../analysis/compare/callPaths';
import { compareTraces, type Comparison } from '../analysis/compare/compareTraces';
import { mergedTable } from '../analysis/compare/mergedTable';
import { findSpans, indexesOf } from '../analysis/search/find';
import type { GraphLayout } from '../analysis/layout/graph/layOut';
import type { Trace } from '../trace/buildTrace';
import type { SpanTable } from '../trace/table';
import { layoutGraph } from './graphJobs';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

export interface TracePair {
  a: TraceHandle;
  b: TraceHandle;
}

/** The latest comparison for each trace A. It is freed when A is closed. */
const lastComparisons = new WeakMap<Trace, { b: TraceHandle; comparison: Comparison }>();

async function comparisonOf({ a, b }: TracePair, { pace }: Job): Promise<Comparison> {
  let last = lastComparisons.get(traceOf(a));
  if (last?.b !== b) {
    last = { b, comparison: await compareTraces(traceOf(a), traceOf(b), { pace }) };
    lastComparisons.set(traceOf(a), last);
  }
  return last.comparison;
}

export interface ShownComparison extends Comparison {
  /** The comparison as a span table, in which each span is a row of `rows`. */
  merged: SpanTable;
}

export async function compare(pair: TracePair, job: Job): Promise<ShownComparison> {
  const comparison = await comparisonOf(pair, job);
  return { ...comparison, merged: mergedTable(comparison.rows, traceOf(pair.a).table, traceOf(pair.b).table) };
}

/** The rows in which either span matches, ascending. */
export async function findInComparison(request: TracePair & { text: string }, job: Job): Promise<Int32Array> {
  const { rows } = await comparisonOf(request, job);
  const matched = new Uint8Array(rows.count);
  for (const side of ['a', 'b'] as const) {
    for (const span of await findSpans(traceOf(request[side]), request.text, job.pace)) {
      matched[rows[side].rowOf[span]] = 1;
    }
  }
  return indexesOf(matched);
}

interface GraphRequest extends TracePair {
  onlyChanged: boolean;
  maxNodes: number;
  nodeSize: { width: number; height: number };
}

export interface ComparisonGraph extends CallPaths {
  layout: GraphLayout;
}

export async function comparisonGraph(request: GraphRequest, job: Job): Promise<ComparisonGraph> {
  const paths = await mergeCallPaths((await comparisonOf(request, job)).rows, request.maxNodes, request.onlyChanged);
  const edges = paths.nodes.flatMap(({ parent }, to) => (parent === NO_NODE ? [] : [{ from: parent, to }]));
  return { ...paths, layout: await layoutGraph({ nodes: paths.nodes.map(() => request.nodeSize), edges }, job) };
}
