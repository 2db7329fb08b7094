import { useMemo, type ReactNode } from 'react';
import {
  groupName,
  SPREAD,
  type Groups,
  type Measure,
  type StatisticsColumn,
} from '../../../analysis/statistics/statistics';
import { labelOf, serviceOf } from '../../../trace/table';
import { formatDuration } from '../../../trace/time';
import { formatCount, formatShare } from '../../../trace/wording';
import { colorsAmong } from '../../../ui/colors';
import { LongName } from '../../../ui/LongName';
import type { Column } from '../../../ui/table/DataTable';
import type { Statistics } from '../../../worker/statisticsJobs';
import { useTraceView } from '../context';
import { Swatch, timeColumn } from '../tableColumns';
import { useGroupingLabel } from './groupings';
import './statistics.css';

const SUMS = {
  total: ['Total', 'The sum of the durations. Nested and parallel spans each count in full.'],
  self: ['Self', 'The time in which none of the children was running, and its share of all self time'],
  critical: ['Critical', 'Own time on the critical path, and its share of all critical time'],
} as const;

const SPREAD_LABELS = { mean: 'Mean', min: 'Min', p50: 'p50', p95: 'p95', p99: 'p99', max: 'Max' };

interface Options {
  measure: Measure;
  /** Makes each count a link. */
  onShowSpans?: (row: number) => void;
}

/** Its rows are those of `statistics`. */
export function useStatisticsColumns(statistics: Statistics, options: Options): Column<StatisticsColumn>[] {
  const { groupings, levels, rows } = statistics;
  const { measure, onShowSpans } = options;
  const { table } = useTraceView().trace;
  const groupingLabel = useGroupingLabel();
  const scales = useMemo(() => {
    const scaleOf = (times: Float64Array): { most: number; all: number } => ({
      most: times.reduce((most, time) => Math.max(most, time), 0),
      all: times.reduce((sum, time) => sum + time, 0),
    });
    const [{ total, self, critical }] = levels;
    return { total: scaleOf(total), self: scaleOf(self), critical: scaleOf(critical) };
  }, [levels]);
  const read = (row: number, columnOf: (groups: Groups) => ArrayLike<number>): number =>
    columnOf(levels[rows.level[row]])[rows.group[row]];
  const spanOf = (row: number): number => read(row, ({ longest }) => longest);
  const nameOf = (row: number): string | undefined => groupName(levels[rows.level[row]], rows.group[row]) ?? undefined;

  function groupCell(row: number): ReactNode {
    const by = groupings[rows.level[row]];
    const service = serviceOf(table, spanOf(row));
    const name = nameOf(row);
    const repeatsService = rows.level[row] > 0 && groupings[0] === 'service';
    const namesService = by === 'operation' && !repeatsService;
    return (
      <>
        {(by === 'service' || namesService) && <Swatch color={colorsAmong(table.services)(service)} />}
        {namesService && <span className="muted truncate group-service">{service}</span>}
        {name?.trim() ? (
          <LongName name={name} />
        ) : (
          <i className="muted truncate">{name === undefined ? `no ${groupingLabel(by)}` : 'empty'}</i>
        )}
      </>
    );
  }

  function countCell(row: number): ReactNode {
    const count = formatCount(read(row, ({ count }) => count));
    if (!onShowSpans) return count;
    return (
      <button className="link" tabIndex={-1} title="Show these spans" onClick={() => onShowSpans(row)}>
        {count}
      </button>
    );
  }

  function sumColumn(sum: keyof typeof SUMS): Column<StatisticsColumn> {
    const [label, hint] = SUMS[sum];
    const timeOf = (row: number): number => read(row, (groups) => groups[sum]);
    const column = { ...timeColumn(sum, label, timeOf), hint, bar: (row: number) => timeOf(row) / scales[sum].most };
    if (sum === 'total') return { ...column, grow: 0.6 };
    const cell = (row: number): ReactNode => (
      <>
        {formatDuration(timeOf(row))}
        <span className="share">{timeOf(row) > 0 && formatShare(timeOf(row), scales[sum].all)}</span>
      </>
    );
    return { ...column, width: 112, grow: 0.8, cell };
  }

  const errorsOf = (row: number): number => read(row, ({ errors }) => errors);
  return [
    {
      ...{ id: 'group', label: groupings.map(groupingLabel).join(' › '), width: 190, grow: 3 },
      cell: groupCell,
      title: (row) => (groupings[rows.level[row]] === 'operation' ? labelOf(table, spanOf(row)) : nameOf(row)),
    },
    { id: 'count', label: 'Count', width: 70, numeric: true, cell: countCell },
    {
      ...{ id: 'errors', label: 'Errors', width: 64, numeric: true },
      cell: (row) => errorsOf(row) > 0 && <span className="failed-text">{formatCount(errorsOf(row))}</span>,
    },
    ...(['total', 'self', 'critical'] as const).map(sumColumn),
    ...SPREAD.map((figure) => ({
      ...timeColumn(figure, SPREAD_LABELS[figure], (row) => read(row, ({ spread }) => spread[measure][figure])),
      hint: `${SPREAD_LABELS[figure]} of the ${measure === 'self' ? 'self times' : 'durations'}`,
      width: figure === 'max' ? 66 : 60,
      grow: 0.3,
    })),
  ];
}
