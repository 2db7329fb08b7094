import { useMemo, type ReactElement, type ReactNode } from 'react';
import { LEVELS } from '../../../analysis/logs/logLevels';
import type { Logs } from '../../../analysis/logs/logs';
import { setParams, useParam } from '../../../store/urlParams';
import { useTerms } from '../../../store/useConfig';
import { spanOfParam, spanParam } from '../../../trace/spanParam';
import { NO_SPAN } from '../../../trace/table';
import { formatIsoTime } from '../../../trace/time';
import { Failed } from '../../../ui/Status';
import { DataTable, type Column } from '../../../ui/table/DataTable';
import type { Sort } from '../../../ui/table/sort';
import type { LogColumn, LogLine } from '../../../worker/logJobs';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../context';
import { isAmong, nameColumn, serviceColumn } from '../tableColumns';
import { offsetFormat } from './formatOffset';
import { LogDetails } from './LogDetails';
import { useLogLines } from './useLogLines';

const CHARACTER_PX = 7.2;

function lineCell(line: LogLine | undefined): ReactNode {
  if (!line) return null;
  return (
    <span className="truncate log-line">
      <span>{line.name}</span>
      {line.fields.map(([key, value], at) => (
        <span key={at}>
          {' '}
          <span className="muted">{key}=</span>
          {value}
        </span>
      ))}
    </span>
  );
}

interface LogTableProps {
  logs: Logs;
  sort: Sort<LogColumn>;
  onSort: (sort: Sort<LogColumn>) => void;
}

/** The URL's `log` is the open event: its place among its span's events, then the span. */
function useOpenRow({ span, position }: Logs): number {
  const { table } = useTraceView().trace;
  const param = useParam('log');
  return useMemo(() => {
    const [, place, named] = /^(\d+)@(.*)$/s.exec(param) ?? [];
    const owner = spanOfParam(table, named);
    return owner === NO_SPAN ? -1 : span.findIndex((one, row) => one === owner && position[row] === Number(place));
  }, [param, table, span, position]);
}

export function LogTable({ logs, sort, onSort }: LogTableProps): ReactElement {
  const view = useTraceView();
  const { table } = view.trace;
  const { span, position, time, level } = logs;
  const terms = useTerms();
  const found = useFoundSpans();
  const selected = useSelectedSpan();
  const { lineOf, onRowsRendered, failure, retry } = useLogLines(logs);
  const openRow = useOpenRow(logs);
  const firstOfSelected = useMemo(() => span.indexOf(selected), [span, selected]);
  const currentRow = span[openRow] === selected || selected === NO_SPAN ? openRow : firstOfSelected;
  const { format, widthPx } = useMemo(() => {
    const format = offsetFormat(time);
    const farthest = time.reduce((most, one) => Math.max(most, Math.abs(one)), 0);
    return { format, widthPx: Math.ceil(format(-farthest).length * CHARACTER_PX) + 18 };
  }, [time]);

  if (failure) {
    return (
      <Failed title="The logs could not be read" onRetry={retry}>
        {failure.message}
      </Failed>
    );
  }

  function open(row: number): void {
    view.select(span[row]);
    setParams({ log: `${position[row]}@${spanParam(table, span[row])}` });
  }

  const columns: Column<LogColumn | 'event'>[] = [
    {
      ...{ id: 'time', label: 'Time', hint: 'From the start of the trace', width: widthPx, numeric: true },
      cell: (row) => format(time[row]),
      title: (row) => formatIsoTime(table.startTime + BigInt(Math.round(time[row]))),
    },
    {
      ...{ id: 'level', label: 'Level', width: 62 },
      cell: (row) =>
        level[row] > 0 && <span className={`log-level level-${LEVELS[level[row]]}`}>{LEVELS[level[row]]}</span>,
    },
    { ...serviceColumn(view, (row) => span[row]), width: 100 },
    { ...nameColumn(view, terms.operation, (row) => span[row]), width: 130, grow: 1.6 },
    { id: 'event', label: 'Event', width: 240, grow: 6, sortable: false, cell: (row) => lineCell(lineOf(row)) },
  ];

  return (
    <>
      <DataTable
        label="Logs"
        rowCount={span.length}
        columns={columns}
        sort={sort}
        onSort={({ column, descending }) => column !== 'event' && onSort({ column, descending })}
        revealRow={currentRow}
        isSelected={(row) => row === currentRow}
        rowClass={(row) => `log-${LEVELS[level[row]]} ${isAmong(found, span[row]) ? 'found' : ''}`}
        onActivate={open}
        onCursor={currentRow < 0 ? undefined : open}
        onRowsRendered={onRowsRendered}
      />
      {openRow >= 0 && openRow === currentRow && (
        <LogDetails span={span[openRow]} position={position[openRow]} onClose={() => setParams({ log: '' })} />
      )}
    </>
  );
}
