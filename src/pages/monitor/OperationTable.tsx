import { useMemo, type ReactElement } from 'react';
import { Link } from 'react-router';
import { peakOf, type OperationMetrics } from '../../analysis/services/metrics';
import { setParams, useParam, useUrlParams } from '../../store/urlParams';
import { useTerms } from '../../store/useConfig';
import { formatCount, plural } from '../../trace/wording';
import { LongName } from '../../ui/LongName';
import { Empty } from '../../ui/Status';
import { DataTable, type Column } from '../../ui/table/DataTable';
import { sortOfParam, sortParam, type Sort } from '../../ui/table/sort';
import { WordFilter } from '../toolbar/WordFilter';
import type { SearchFor } from './Charts';
import { Sparkline } from './Sparkline';
import { formatErrorShare, formatLatency, formatRate, orDash, type Format } from './units';

const SORTABLE = ['name', 'latency', 'calls', 'errors', 'impact'] as const;

type ColumnId = (typeof SORTABLE)[number] | 'traces';
type TrendId = 'latency' | 'calls' | 'errors';

const collator = new Intl.Collator(undefined, { numeric: true });

/** What has no number goes last either way. */
function sortOperations(operations: OperationMetrics[], { column, descending }: Sort<ColumnId>): OperationMetrics[] {
  const sign = descending ? -1 : 1;
  if (column === 'name' || column === 'traces')
    return operations.toSorted((a, b) => sign * collator.compare(a.name, b.name));
  const rank = (one: OperationMetrics): number => {
    const value = column === 'impact' ? one.impact : one[column].mean;
    return value === null ? Number.MAX_VALUE : sign * value;
  };
  return operations.toSorted((a, b) => rank(a) - rank(b));
}

interface OperationTableProps {
  operations: OperationMetrics[];
  /** Milliseconds since 1970. */
  start: number;
  end: number;
  selected: string;
  onSelect: (operation: string) => void;
  searchFor: SearchFor;
}

export function OperationTable({
  operations,
  start,
  end,
  selected,
  onSelect,
  searchFor,
}: OperationTableProps): ReactElement {
  const terms = useTerms();
  const params = useUrlParams();
  const words = useParam('name');
  const setWords = (text: string): void => setParams({ name: text });
  const sort = sortOfParam<ColumnId>(params.get('sort') ?? '', SORTABLE, { column: 'impact', descending: true });
  const { column, descending } = sort;
  const rows = useMemo(() => {
    const wanted = words.toLowerCase().split(/\s+/);
    const named = operations.filter(({ name }) => wanted.every((word) => name.toLowerCase().includes(word)));
    return sortOperations(named, { column, descending });
  }, [operations, words, column, descending]);

  const trend = (id: TrendId, label: string, hint: string, format: Format, color: string): Column<ColumnId> => ({
    ...{ id, label, hint, width: 180, grow: 1, numeric: true },
    title: (row) => `Peak ${orDash(peakOf(rows[row][id].series), format)}`,
    cell: (row) => (
      <>
        <Sparkline
          series={rows[row][id].series}
          {...{ start, end }}
          color={rows[row][id].mean ? color : 'var(--border)'}
        />
        <span className="trend-mean">{orDash(rows[row][id].mean, format)}</span>
      </>
    ),
  });
  const columns: Column<ColumnId>[] = [
    {
      ...{ id: 'name', label: terms.operation, width: 220, grow: 1.2 },
      title: (row) => rows[row].name,
      cell: (row) => <LongName name={rows[row].name} />,
    },
    trend('latency', 'p95 latency', 'The mean of the 95th percentile', formatLatency, 'var(--syntax-key)'),
    trend('errors', 'Error rate', 'The share of all requests that failed', formatErrorShare, 'var(--danger)'),
    trend('calls', 'Request rate', 'The mean of the requests per second', formatRate, 'var(--accent)'),
    {
      ...{ id: 'impact', label: 'Impact', width: 120, numeric: true },
      hint: 'p95 latency times request rate, as a share of the largest: where being faster would save most time',
      cell: (row) => orDash(rows[row].impact, (impact) => impact.toFixed(2)),
      bar: (row) => rows[row].impact ?? 0,
    },
    {
      ...{ id: 'traces', label: 'Search', width: 72, sortable: false },
      cell: (row) => (
        <Link to={searchFor({ operation: rows[row].name })} aria-label={`Traces of ${rows[row].name}`}>
          Traces
        </Link>
      ),
    },
  ];

  return (
    <>
      <div className="toolbar">
        <strong role="status" className="numeric">
          {rows.length < operations.length && `${formatCount(rows.length)} of `}
          {plural(operations.length, 'operation')}
        </strong>
        <span className="muted truncate spacer">Select one for its charts.</span>
        <WordFilter words={words} onChange={setWords} />
      </div>
      {rows.length === 0 ? (
        <Empty title="No operation has that name">Change or clear the filter.</Empty>
      ) : (
        <DataTable
          label="Operations"
          rowCount={rows.length}
          rowHeight={28}
          {...{ columns, sort }}
          onSort={(to) => setParams({ sort: sortParam(to) })}
          isSelected={(row) => rows[row].name === selected}
          revealRow={rows.findIndex(({ name }) => name === selected)}
          onActivate={(row) => onSelect(rows[row].name === selected ? '' : rows[row].name)}
        />
      )}
    </>
  );
}
