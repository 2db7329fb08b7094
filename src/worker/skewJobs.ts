import { correctClockSkew, type ClockMove } from '../analysis/timing/clockSkew';
import { completionPathOf, criticalPathOf } from '../analysis/criticalPath/cachedPath';
import { overviewOf } from '../trace/overview';
import { correctedHandle, openTraces, traceOf, type TraceHandle } from './openTraces';
import type { OpenedTrace } from './traceJobs';

type Correction = Pick<OpenedTrace, 'handle' | 'table' | 'criticalPath' | 'completionPath' | 'overview'> & {
  clockMoves: ClockMove[];
};

/** Opens a copy of a trace with its clocks corrected. The copy has the same indexes, and closes with the trace. */
export function correctSkew({ handle }: { handle: TraceHandle }): Correction {
  const trace = traceOf(handle);
  const { table, moves } = correctClockSkew(trace.table);
  openTraces.set(correctedHandle(handle), { ...trace, table });
  return {
    handle: correctedHandle(handle),
    table,
    criticalPath: criticalPathOf(table),
    completionPath: completionPathOf(table),
    overview: overviewOf(table),
    clockMoves: moves,
  };
}
