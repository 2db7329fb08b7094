import type { ReactElement } from 'react';
import { operationLabel } from '../../analysis/cohort/selection';
import type { OperationTime, SummedPath } from '../../analysis/cohort/summedPath';
import { useTerms } from '../../store/useConfig';
import { formatDuration } from '../../trace/time';
import { formatShare } from '../../trace/wording';
import { LongName } from '../../ui/LongName';
import { DataTable, type Column } from '../../ui/table/DataTable';
import { sortOfParam, sortParam as paramOfSort } from '../../ui/table/sort';
import type { CohortAnalysis } from '../../worker/cohortJobs';

const MEASURES = {
  time: ({ time }) => time,
  share: ({ time }) => time,
  group: ({ groupMean }) => groupMean,
  rest: ({ restMean }) => restMean,
  difference: ({ groupMean, restMean }) => groupMean - restMean,
} satisfies Record<string, (row: OperationTime) => number>;

type Measure = keyof typeof MEASURES;
type ColumnId = Measure | 'name';

const COLUMN_IDS = ['name', ...Object.keys(MEASURES)] as ColumnId[];

interface PathTableProps {
  path: SummedPath;
  analysis: CohortAnalysis;
  sortParam: string;
  onSort: (param: string) => void;
  /** An operation's label. */
  marked: string;
  onMark: (label: string) => void;
  colorOf: (service: string) => string;
}

export function PathTable(props: PathTableProps): ReactElement {
  const { path, analysis, sortParam, onSort, marked, onMark, colorOf } = props;
  const sort = sortOfParam(sortParam, COLUMN_IDS, { column: 'time', descending: true });
  const { column } = sort;
  const compare = (a: OperationTime, b: OperationTime): number =>
    column === 'name' ? operationLabel(a).localeCompare(operationLabel(b)) : MEASURES[column](a) - MEASURES[column](b);
  const rows = path.operations.toSorted((a, b) => (sort.descending ? compare(b, a) : compare(a, b)));
  const labelOf = (row: number): string => operationLabel(rows[row]);
  const timeColumn = (id: Measure, label: string, hint: string, width: number): Column<ColumnId> => ({
    ...{ id, label, hint, width, numeric: true, grow: 0.8 },
    cell: (row) => formatDuration(MEASURES[id](rows[row])),
  });
  const difference = (row: number): number => MEASURES.difference(rows[row]);
  const largest = Math.max(...rows.map((_, row) => Math.abs(difference(row))));
  const group = analysis.isSelection ? 'Selected' : 'Slowest';

  const columns: Column<ColumnId>[] = [
    {
      ...{ id: 'name', label: useTerms().operation, width: 220, grow: 4, title: labelOf },
      cell: (row) => (
        <>
          <i className="swatch" style={{ background: colorOf(rows[row].service) }} />
          <span className="path-service muted truncate">{rows[row].service}</span>
          <LongName name={rows[row].name} />
        </>
      ),
    },
    timeColumn('time', 'Total', 'Its own time on the critical path, summed', 68),
    {
      ...timeColumn('share', 'Share', 'Its share of the whole critical path', 64),
      cell: (row) => formatShare(rows[row].time, path.time),
      bar: (row) => rows[row].time / path.time,
    },
  ];
  const comparison: Column<ColumnId>[] = [
    timeColumn('group', group, `The mean for one of the ${group.toLowerCase()} traces`, 78),
    timeColumn('rest', 'Rest', 'The mean for one of the other traces', 68),
    {
      ...timeColumn('difference', 'Difference', `${group} minus rest`, 100),
      cell: (row) => (difference(row) >= 0.5 ? '+' : '') + formatDuration(Math.round(difference(row))),
      bar: (row) => Math.abs(difference(row)) / largest,
    },
  ];
  return (
    <DataTable
      label="Critical time by operation"
      rowCount={rows.length}
      columns={analysis.groupSize > 0 && analysis.restSize > 0 ? [...columns, ...comparison] : columns}
      sort={sort}
      onSort={(next) => onSort(paramOfSort(next))}
      isSelected={(row) => labelOf(row) === marked}
      onActivate={(row) => onMark(labelOf(row))}
    />
  );
}
