import type { ReactElement } from 'react';
import type { StatisticsColumn } from '../../../analysis/statistics/statistics';
import { NO_SPAN, type SpanIndex } from '../../../trace/table';
import { DataTable } from '../../../ui/table/DataTable';
import type { Statistics } from '../../../worker/statisticsJobs';
import { useStatisticsColumns } from '../statistics/useStatisticsColumns';
import { useScopeRequest } from '../useScope';
import { useSortParam } from '../viewOptions';
import { Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';

const COLUMNS: StatisticsColumn[] = ['group', 'count', 'errors', 'total', 'self', 'critical'];

interface OperationTableProps {
  /** A span of the operation whose frames are highlighted. */
  marked: SpanIndex;
  onMark: (span: SpanIndex) => void;
}

type Sorting = ReturnType<typeof useSortParam<StatisticsColumn>>;

function Rows({
  statistics,
  marked,
  onMark,
  ...sorting
}: OperationTableProps & Sorting & { statistics: Statistics }): ReactElement {
  const { levels, rows } = statistics;
  const columns = useStatisticsColumns(statistics, { measure: 'duration' });
  const isMarked = (row: number): boolean => levels[0].groupOf[marked] === rows.group[row];
  return (
    <DataTable
      label="Operations"
      rowCount={rows.group.length}
      columns={columns.filter(({ id }) => COLUMNS.includes(id))}
      {...sorting}
      isSelected={isMarked}
      onActivate={(row) => onMark(isMarked(row) ? NO_SPAN : levels[0].longest[rows.group[row]])}
    />
  );
}

/** The operations under the flame graph. A click on one highlights its frames. */
export function OperationTable(props: OperationTableProps): ReactElement {
  const sorting = useSortParam('flameSort', COLUMNS, { column: 'self', descending: true });
  const scope = useScopeRequest();
  const job = useViewJob('statistics', { ...scope, groupings: ['operation'], sort: sorting.sort, measure: 'duration' });
  return (
    <div className="flame-table">
      <Outcome job={job} subject="the table">
        {(statistics) => <Rows {...props} {...sorting} statistics={statistics} />}
      </Outcome>
    </div>
  );
}
