import { useMemo, useState, type ReactElement } from 'react';
import { upTo } from '../../../analysis/common/order';
import { NO_GROUP, type Measure, type StatisticsColumn } from '../../../analysis/statistics/statistics';
import { pushParams } from '../../../store/urlParams';
import { NO_SPAN } from '../../../trace/table';
import { DataTable, type RowTree } from '../../../ui/table/DataTable';
import type { Sort } from '../../../ui/table/sort';
import type { Statistics } from '../../../worker/statisticsJobs';
import { useCommands } from '../commands';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../context';
import { useScopeRequest } from '../useScope';
import { queryForRow } from './groupings';
import { useStatisticsColumns } from './useStatisticsColumns';

interface StatisticsTableProps {
  statistics: Statistics;
  measure: Measure;
  sort: Sort<StatisticsColumn>;
  onSort: (sort: Sort<StatisticsColumn>) => void;
}

/** `statistics` without the rows under collapsed groups. A group is remembered by its longest span. */
function useCollapsing(statistics: Statistics): [Statistics, RowTree | undefined] {
  const [collapsed, setCollapsed] = useState<ReadonlySet<number>>(new Set());
  const [groups, subgroups] = statistics.levels;
  const shown = useMemo(() => {
    if (!subgroups || collapsed.size === 0) return statistics;
    const { level, group } = statistics.rows;
    const isShown = (row: number): boolean =>
      !level[row] || !collapsed.has(groups.longest[subgroups.parent[group[row]]]);
    const kept = upTo(group.length).filter(isShown);
    const rows = { level: new Uint8Array(kept.map((row) => level[row])), group: kept.map((row) => group[row]) };
    return { ...statistics, rows };
  }, [statistics, groups, subgroups, collapsed]);
  const { level, group } = shown.rows;
  const tree: RowTree = {
    levelOf: (row) => level[row],
    isExpanded: (row) => (level[row] ? undefined : !collapsed.has(groups.longest[group[row]])),
    toggle(row) {
      const next = new Set(collapsed);
      if (!next.delete(groups.longest[group[row]])) next.add(groups.longest[group[row]]);
      setCollapsed(next);
    },
  };
  return [shown, subgroups && tree];
}

export function StatisticsTable({ statistics, measure, ...sorting }: StatisticsTableProps): ReactElement {
  const { trace, select } = useTraceView();
  const { q } = useScopeRequest();
  const selected = useSelectedSpan();
  const found = useFoundSpans();
  const [shown, tree] = useCollapsing(statistics);
  const { levels, rows } = shown;

  const hasFound = useMemo(
    () =>
      levels.map(({ length, groupOf }) => {
        const marks = new Uint8Array(length);
        for (const span of found) if (groupOf[span] !== NO_GROUP) marks[groupOf[span]] = 1;
        return marks;
      }),
    [levels, found],
  );

  // The selected span is in a group and in one of its subgroups, and the row that was chosen says which is meant.
  const [chosenLevel, setChosenLevel] = useState(1);
  const selectedRow = useMemo(() => {
    const holdsSelected = (group: number, row: number): boolean =>
      rows.level[row] <= chosenLevel && levels[rows.level[row]].groupOf[selected] === group;
    return selected === NO_SPAN ? -1 : rows.group.findLastIndex(holdsSelected);
  }, [levels, rows, selected, chosenLevel]);
  function choose(row: number): void {
    setChosenLevel(rows.level[row]);
    select(levels[rows.level[row]].longest[rows.group[row]]);
  }

  const showSpans = (row: number): void => pushParams({ view: 'spans', q: queryForRow(q, trace.table, shown, row) });
  const showSelected = { label: "Show the selected group's spans", keys: ['g'], run: () => showSpans(selectedRow) };
  useCommands(selectedRow < 0 ? [] : [showSelected]);
  const columns = useStatisticsColumns(shown, { measure, onShowSpans: showSpans });

  return (
    <DataTable
      label="Statistics"
      rowCount={rows.group.length}
      {...{ columns, tree, ...sorting }}
      revealRow={selectedRow}
      isSelected={(row) => row === selectedRow}
      rowClass={(row) =>
        `${hasFound[rows.level[row]][rows.group[row]] ? 'found' : ''} ${tree && !rows.level[row] ? 'group-row' : ''}`
      }
      onActivate={choose}
      onCursor={selected === NO_SPAN ? undefined : choose}
    />
  );
}
