import type { ReactElement } from 'react';
import { STATISTICS_COLUMNS } from '../../../analysis/statistics/statistics';
import { setParams, useParam } from '../../../store/urlParams';
import { useJob } from '../../../store/useJob';
import { plural } from '../../../trace/wording';
import { Choice } from '../../../ui/Choice';
import { CsvButton } from '../../../ui/table/CsvButton';
import { runJob } from '../../../worker/client';
import { useTraceView } from '../context';
import { useScopeRequest } from '../useScope';
import { useChoiceParam, useSortParam } from '../viewOptions';
import { NoSpans, Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';
import { groupingOfParam } from './groupings';
import { GroupingSelect } from './GroupingSelect';
import { StatisticsTable } from './StatisticsTable';

const MEASURES = [
  { value: 'duration', label: 'Duration', hint: 'The mean and the percentiles are of durations' },
  { value: 'self', label: 'Self time', hint: 'The mean and the percentiles are of self times' },
] as const;

export default function StatisticsView(): ReactElement {
  const { handle, table } = useTraceView().trace;
  const by = groupingOfParam(useParam('group')) ?? 'operation';
  const then = groupingOfParam(useParam('subgroup'));
  const groupings = then && then !== by ? [by, then] : [by];
  const measure = useChoiceParam('spread', 'Percentiles of', MEASURES);
  const sorting = useSortParam('statisticsSort', STATISTICS_COLUMNS, { column: 'self', descending: true });
  const request = { ...useScopeRequest(), groupings, sort: sorting.sort, measure: measure.value };
  const job = useViewJob('statistics', request);
  const keys = useJob('attributeKeys', job.latest ? { handle } : null).latest ?? [];
  const groups = job.latest?.levels[0];

  return (
    <>
      <div className="toolbar view-options">
        <GroupingSelect
          label="Group by"
          value={by}
          keys={keys}
          onChange={(group) => setParams({ group: group === 'operation' ? '' : group })}
        />
        <GroupingSelect
          label="Then by"
          value={then}
          optional
          keys={keys}
          onChange={(subgroup) => setParams({ subgroup })}
        />
        <span className="muted truncate view-note">{groups && plural(groups.length, 'group')}</span>
        <Choice {...measure} caption={measure.label} />
        <CsvButton
          fileName={`statistics-${table.traceId}`}
          disabled={!groups?.length}
          build={(options) => runJob('statisticsCsv', request, options)}
        />
      </div>
      <Outcome job={job} subject="the statistics">
        {(statistics) =>
          statistics.rows.group.length === 0 ? (
            <NoSpans />
          ) : (
            <StatisticsTable
              key={statistics.groupings.join()}
              statistics={statistics}
              measure={measure.value}
              {...sorting}
            />
          )
        }
      </Outcome>
    </>
  );
}
