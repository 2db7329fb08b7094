import { useCallback, useState } from 'react';
import type { Logs } from '../../../analysis/logs/logs';
import type { JobState } from '../../../store/useJob';
import type { LogLine } from '../../../worker/logJobs';
import { useTraceView } from '../context';
import { useViewJob } from '../viewJob/useViewJob';

/** Lines are asked for in blocks, with one to spare at each end, so that scrolling seldom outruns them. */
const BLOCK_ROWS = 32;

interface LogLines extends Pick<JobState<unknown>, 'failure' | 'retry'> {
  lineOf: (row: number) => LogLine | undefined;
  onRowsRendered: (first: number, last: number) => void;
}

/** The text of the rows near the screen, which the worker decodes. */
export function useLogLines({ span, position }: Logs): LogLines {
  const { handle } = useTraceView().trace;
  const [[from, to], setRows] = useState<number[]>([0, 3 * BLOCK_ROWS]);
  const onRowsRendered = useCallback((first: number, last: number) => {
    setRows(
      [Math.max(0, Math.floor(first / BLOCK_ROWS) - 1), Math.ceil(last / BLOCK_ROWS) + 1].map(
        (block) => block * BLOCK_ROWS,
      ),
    );
  }, []);
  const events = Array.from(span.subarray(from, to), (one, at): [number, number] => [one, position[from + at]]);
  const { latest, failure, retry } = useViewJob('logLines', { handle, events });
  return { lineOf: (row) => latest?.get(span[row])?.get(position[row]), onRowsRendered, failure, retry };
}
