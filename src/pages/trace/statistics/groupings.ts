import { addTerm, fieldTerm, spellKey, termFor } from '../../../analysis/query/terms';
import { isByAttribute, plainKey } from '../../../analysis/attributes/spanKeys';
import { groupName, type Grouping } from '../../../analysis/statistics/statistics';
import { useTerms } from '../../../store/useConfig';
import { serviceOf, type SpanTable } from '../../../trace/table';
import type { Statistics } from '../../../worker/statisticsJobs';

export const BUILT_IN_GROUPINGS = ['operation', 'service', 'name', 'kind'] as const;

export function groupingOfParam(param: string): Grouping | undefined {
  return isByAttribute(param) ? param : BUILT_IN_GROUPINGS.find((grouping) => grouping === param);
}

export function useGroupingLabel(): (by: Grouping) => string {
  const { operation } = useTerms();
  const labels = {
    operation: `Service and ${operation.toLowerCase()}`,
    service: 'Service',
    name: operation,
    kind: 'Kind',
  };
  return (by) => (isByAttribute(by) ? plainKey(by) : labels[by]);
}

/** `query`, narrowed to the spans of one row. */
export function queryForRow(query: string, table: SpanTable, statistics: Statistics, row: number): string {
  const { groupings, levels, rows } = statistics;
  const span = levels[rows.level[row]].longest[rows.group[row]];
  const terms = groupings.slice(0, rows.level[row] + 1).flatMap((by, level) => {
    const name = groupName(levels[level], levels[level].groupOf[span]);
    if (name === null) return [`-${spellKey(plainKey(by))}=*`];
    if (isByAttribute(by)) return [termFor(plainKey(by), name)];
    return by === 'operation'
      ? [fieldTerm('service', serviceOf(table, span)), fieldTerm('name', name)]
      : [fieldTerm(by, name)];
  });
  return terms.reduce(addTerm, query);
}
