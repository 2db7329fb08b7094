import { CircleAlert } from 'lucide-react';
import { useCallback, useMemo, useState, type ReactElement } from 'react';
import { byAttribute } from '../../../analysis/attributes/spanKeys';
import { useTerms } from '../../../store/useConfig';
import { endOf, Flag, hasFlag, KIND_NAMES, NO_SPAN, spanIdOf } from '../../../trace/table';
import { DataTable, type Column } from '../../../ui/table/DataTable';
import type { Sort } from '../../../ui/table/sort';
import type { SpanColumn, SpanList } from '../../../worker/spanListJobs';
import { useFoundSpans, useScale, useSelectedSpan, useTraceView } from '../context';
import { useRowExtras } from '../timeline/useRowExtras';
import { isAmong, nameColumn, serviceColumn, timeColumn } from '../tableColumns';

interface SpanListTableProps {
  list: SpanList;
  /** The attributes that get a column. */
  keys: string[];
  sort: Sort<SpanColumn>;
  onSort: (sort: Sort<SpanColumn>) => void;
}

export function SpanListTable({ list, keys, sort, onSort }: SpanListTableProps): ReactElement {
  const view = useTraceView();
  const { trace, colorOf, select } = view;
  const { table } = trace;
  const { spans } = list;
  const terms = useTerms();
  const { extent } = useScale();
  const found = useFoundSpans();
  const selected = useSelectedSpan();
  const selectedRow = useMemo(() => spans.indexOf(selected), [spans, selected]);

  const [[first, last], setRendered] = useState<number[]>([0, 0]);
  const noteRendered = useCallback((...rows: number[]) => setRendered(rows), []);
  const toDecode = useMemo(() => spans.subarray(first, last), [spans, first, last]);
  const extras = useRowExtras(trace.handle, toDecode, keys);

  const longest = useMemo(() => {
    const longestOf = (times: Float64Array): number => spans.reduce((most, span) => Math.max(most, times[span]), 0);
    return { duration: longestOf(table.duration), self: longestOf(list.self), critical: longestOf(list.critical) };
  }, [list, spans, table]);
  function lengthColumn(id: keyof typeof longest, label: string, times: Float64Array): Column<SpanColumn> {
    const column = timeColumn(id, label, (row) => times[spans[row]]);
    return { ...column, width: id === 'duration' ? 80 : 70, grow: 0.4, bar: (row) => times[spans[row]] / longest[id] };
  }
  const fractionOf = (time: number): number => (time - extent.start) / (extent.end - extent.start);

  const columns: Column<SpanColumn | 'id' | 'when'>[] = [
    serviceColumn(view, (row) => spans[row]),
    nameColumn(
      view,
      terms.operation,
      (row) => spans[row],
      (span) => extras?.get(span)?.subject,
    ),
    ...keys.map((key, at) => ({
      ...{ id: byAttribute(key), label: key, width: 120, grow: 1 },
      cell: (row: number) => extras?.get(spans[row])?.values[at],
    })),
    { id: 'kind', label: 'Kind', width: 72, cell: (row) => KIND_NAMES[table.kind[spans[row]] || 1] },
    {
      ...{ id: 'error', label: 'Error', width: 58, numeric: true },
      cell: (row) =>
        hasFlag(table, spans[row], Flag.Error) && (
          <CircleAlert className="failed-text" role="img" aria-label="Failed" />
        ),
    },
    { ...timeColumn('start', 'Start', (row) => table.start[spans[row]]), hint: 'From the start of the trace' },
    lengthColumn('duration', 'Duration', table.duration),
    lengthColumn('self', 'Self', list.self),
    lengthColumn('critical', 'Critical', list.critical),
    {
      ...{ id: 'when', label: 'When', hint: 'Its place in time', width: 70, grow: 1.2, sortable: false },
      cell: () => null,
      bar: (row) => [fractionOf(table.start[spans[row]]), fractionOf(endOf(table, spans[row]))],
      barColor: (row) => colorOf(spans[row]),
    },
    {
      ...{ id: 'id', label: 'Span ID', width: 138, sortable: false },
      title: (row) => spanIdOf(table, spans[row]),
      cell: (row) => <code className="truncate">{spanIdOf(table, spans[row])}</code>,
    },
  ];

  const choose = (row: number): void => select(spans[row]);
  return (
    <DataTable
      label="Span table"
      rowCount={spans.length}
      columns={columns}
      sort={sort}
      onSort={({ column, descending }) => column !== 'id' && column !== 'when' && onSort({ column, descending })}
      revealRow={selectedRow}
      isSelected={(row) => row === selectedRow}
      rowClass={(row) => (isAmong(found, spans[row]) ? 'found' : undefined)}
      onActivate={choose}
      onCursor={selected === NO_SPAN ? undefined : choose}
      onRowsRendered={noteRendered}
    />
  );
}
