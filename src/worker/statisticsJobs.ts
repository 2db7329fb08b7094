import type { Ordering } from '../analysis/common/order';
import { plainKey } from '../analysis/attributes/spanKeys';
import {
  groupName,
  SPREAD,
  statisticsOf,
  statisticsRows,
  type Grouping,
  type Groups,
  type Measure,
  type StatisticsColumn,
  type StatisticsRows,
} from '../analysis/statistics/statistics';
import { csvMicros, writeCsv, type CsvColumn } from '../formats/csv';
import { serviceOf } from '../trace/table';
import type { Job } from './job';
import { lastResult } from './lastResult';
import { traceOf } from './openTraces';
import { scopeOf, type ScopeRequest } from './scope';

interface StatisticsRequest extends ScopeRequest {
  /** One or two. */
  groupings: Grouping[];
  sort: Ordering<StatisticsColumn>;
  measure: Measure;
}

export interface Statistics {
  groupings: Grouping[];
  levels: Groups[];
  rows: StatisticsRows;
}

const lastLevels = lastResult<Groups[]>();

export async function statistics(request: StatisticsRequest, job: Job): Promise<Statistics> {
  const { handle, groupings, sort, measure } = request;
  const levels = await lastLevels(request, groupings, async () =>
    statisticsOf(traceOf(handle), await scopeOf(request, job), groupings, job.pace),
  );
  return { groupings, levels, rows: await statisticsRows(levels, sort, measure, job.pace) };
}

/** A line for each of the finest groups, so that a column adds up without counting a span twice. */
export async function statisticsCsv(request: StatisticsRequest, job: Job): Promise<Blob> {
  const { table } = traceOf(request.handle);
  const { groupings, levels, rows } = await statistics(request, job);
  const finest = levels.at(-1)!;
  const order = rows.group.filter((_, row) => rows.level[row] === levels.length - 1);
  const spanOf = (row: number): number => finest.longest[order[row]];

  const hasService = groupings.includes('service') || groupings.includes('operation');
  const service: CsvColumn[] = hasService ? [['service', (row) => serviceOf(table, spanOf(row))]] : [];
  const keys = groupings.flatMap((by, level): CsvColumn[] => {
    const nameOf = (row: number): string | null => groupName(levels[level], levels[level].groupOf[spanOf(row)]);
    return by === 'service' ? [] : [[plainKey(by), nameOf]];
  });
  const time = (heading: string, times: Float64Array): CsvColumn => [
    `${heading}_us`,
    (row) => csvMicros(times[order[row]]),
  ];
  const spread = (measure: Measure): CsvColumn[] =>
    SPREAD.map((figure) => time(`${measure}_${figure}`, finest.spread[measure][figure]));
  const columns: CsvColumn[] = [
    ...service,
    ...keys,
    ['count', (row) => finest.count[order[row]]],
    ['errors', (row) => finest.errors[order[row]]],
    ...(['total', 'self', 'critical'] as const).map((sum) => time(sum, finest[sum])),
    ...spread('duration'),
    ...spread('self'),
  ];
  return writeCsv(columns, order.length, job.pace);
}
