import { memo, useMemo, type ReactElement } from 'react';
import { Match, type Fold } from '../../../analysis/rows';
import { Flag, hasChildren, hasFlag, spanIdOf, type SpanIndex } from '../../../trace/table';
import type { RowExtras } from '../../../worker/spanJobs';
import { useTraceView } from '../context';
import './row.css';
import { membersOf } from './rowFacts';
import { RowName } from './RowName';
import { RowTrack, type Axis } from './RowTrack';
import type { RowAttributes } from './useRowExtras';

interface SpanRowProps {
  span: SpanIndex;
  row: number;
  /** Counted from the span in focus, from 0. */
  depth: number;
  indentPx: number;
  fold: Fold | undefined;
  collapsed: boolean;
  selected: boolean;
  isCursor: boolean;
  found: boolean;
  axis: Axis;
  extras: RowExtras | undefined;
  attributes: RowAttributes;
}

export const rowElementId = (span: SpanIndex): string => `span-row-${span}`;

/** It has no handlers of its own: the grid listens for all rows. */
export const SpanRow = memo(function SpanRow(props: SpanRowProps): ReactElement {
  const { span, row, depth, fold, selected, isCursor, found, axis, extras, attributes } = props;
  const { trace, scope } = useTraceView();
  const { table, criticalPath } = trace;
  const members = useMemo(() => fold && membersOf(table, span, fold, scope), [table, span, fold, scope]);
  const collapsed = props.collapsed && !fold;
  const onPath = members?.some((member) => criticalPath.onPath[member]) ?? criticalPath.onPath[span] === 1;
  const classes = [
    'row',
    isCursor && 'cursor',
    found && 'found',
    hasFlag(table, span, Flag.Error) && 'failed',
    scope.matches?.[span] === Match.Ancestor && 'context',
  ];
  return (
    <div
      id={rowElementId(span)}
      role="row"
      className={classes.filter(Boolean).join(' ')}
      aria-rowindex={row + 1}
      aria-level={depth + 1}
      aria-expanded={fold ? false : hasChildren(table, span) ? !collapsed : undefined}
      aria-selected={selected}
      data-span={span}
      data-span-id={spanIdOf(table, span)}
      data-critical={(axis.showCriticalPath && onPath) || undefined}
    >
      <RowName
        indentPx={props.indentPx}
        showsPath={axis.showCriticalPath}
        span={span}
        members={members}
        collapsed={collapsed}
        values={extras?.values}
        attributes={attributes}
      />
      {attributes.columns.map((at) => (
        <div key={at} role="gridcell" className="column truncate" title={extras?.values[at] ?? undefined}>
          {!fold && extras?.values[at]}
        </div>
      ))}
      <RowTrack span={span} members={members} collapsed={collapsed} axis={axis} extras={extras} />
    </div>
  );
});
