import type { ReactElement } from 'react';
import { byAttribute } from '../../../analysis/attributes/spanKeys';
import { useAppSelector } from '../../../store/hooks';
import { plural } from '../../../trace/wording';
import { CsvButton } from '../../../ui/table/CsvButton';
import { runJob } from '../../../worker/client';
import type { SpanColumn } from '../../../worker/spanListJobs';
import { useTraceView } from '../context';
import { useScopeRequest } from '../useScope';
import { useSortParam } from '../viewOptions';
import { NoSpans, Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';
import { ColumnMenu } from './ColumnMenu';
import { SpanListTable } from './SpanListTable';

const COLUMNS: SpanColumn[] = ['service', 'name', 'kind', 'error', 'start', 'duration', 'self', 'critical'];
const NO_KEYS: string[] = [];

export default function SpansView(): ReactElement {
  const { table } = useTraceView().trace;
  const keys = useAppSelector((state) => state.preferences.columns ?? NO_KEYS);
  const sorting = useSortParam('spansSort', [...COLUMNS, ...keys.map(byAttribute)], {
    column: 'start',
    descending: false,
  });
  const request = { ...useScopeRequest(), sort: sorting.sort };
  const job = useViewJob('spanList', request);
  const count = job.latest?.spans.length;
  return (
    <>
      <div className="toolbar view-options">
        <span className="muted truncate view-note">{count !== undefined && plural(count, 'span')}</span>
        <ColumnMenu chosen={keys} />
        <CsvButton
          fileName={`spans-${table.traceId}`}
          disabled={!count}
          build={(options) => runJob('spanListCsv', { ...request, keys }, options)}
        />
      </div>
      <Outcome job={job} subject="the table">
        {(list) => (list.spans.length > 0 ? <SpanListTable list={list} keys={keys} {...sorting} /> : <NoSpans />)}
      </Outcome>
    </>
  );
}
