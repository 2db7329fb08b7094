import { memo, type ReactElement } from 'react';
import { RowFlag, type RowIndex } from '../../analysis/compare/pairRows';
import { Match } from '../../analysis/rows';
import { Flag, hasChildren, hasFlag, NO_SPAN, spanIdOf } from '../../trace/table';
import { TraceViewContext, useTraceView, type TraceView } from '../trace/context';
import { RowName } from '../trace/timeline/RowName';
import { RowTrack, type Axis } from '../trace/timeline/RowTrack';
import { rowElementId } from '../trace/timeline/SpanRow';
import type { RowAttributes } from '../trace/timeline/useRowExtras';
import { letterOf, type Side } from './address';
import { Change, ChangeMark, markOf } from './Change';
import { useComparison } from './context';
import type { ChangeColumn } from './useChangeColumns';

export interface Track {
  side: Side;
  view: TraceView;
  axis: Axis;
}

interface PairRowProps {
  row: RowIndex;
  /** Among the rows on show. */
  position: number;
  level: number;
  indentPx: number;
  collapsed: boolean;
  selected: boolean;
  isCursor: boolean;
  found: boolean;
  tracks: Track[];
  columns: ChangeColumn[];
}

const NO_ATTRIBUTES: RowAttributes = { keys: [], columns: [], badges: [] };

function SideTrack({
  side,
  view,
  axis,
  row,
  collapsed,
}: Track & Pick<PairRowProps, 'row' | 'collapsed'>): ReactElement {
  const span = useComparison().rows[side].span[row];
  if (span === NO_SPAN) {
    return (
      <div role="gridcell" className="side-track absent">
        <span>not in {letterOf(side)}</span>
      </div>
    );
  }
  return (
    <div className={hasFlag(view.trace.table, span, Flag.Error) ? 'side-track failed' : 'side-track'} data-side={side}>
      <TraceViewContext value={view}>
        <RowTrack span={span} members={undefined} collapsed={collapsed} axis={axis} extras={undefined} />
      </TraceViewContext>
    </div>
  );
}

/** It has no handlers of its own: the grid listens for all rows. */
export const PairRow = memo(function PairRow(props: PairRowProps): ReactElement {
  const { row, level, collapsed, tracks, columns } = props;
  const { rows, merged } = useComparison();
  const { scope } = useTraceView();
  const flags = rows.flags[row];
  const classes = {
    row: true,
    cursor: props.isCursor,
    found: props.found,
    context: scope.matches?.[row] === Match.Ancestor,
  };
  return (
    <div
      id={rowElementId(row)}
      role="row"
      className={Object.entries(classes)
        .flatMap(([name, applies]) => (applies ? name : []))
        .join(' ')}
      aria-rowindex={props.position + 1}
      aria-level={level + 1}
      aria-expanded={hasChildren(merged, row) ? !collapsed : undefined}
      aria-selected={props.selected}
      data-span={row}
      data-span-id={spanIdOf(merged, row)}
      data-change={markOf(flags)?.name}
    >
      <div role="gridcell" className="gutter">
        <ChangeMark flags={flags} />
        {!!(flags & RowFlag.GoneError) && <span className="visually-hidden">Failed only in A</span>}
      </div>
      <RowName
        indentPx={props.indentPx}
        showsPath={false}
        span={row}
        members={undefined}
        collapsed={collapsed}
        values={undefined}
        attributes={NO_ATTRIBUTES}
      />
      {tracks.map((track) => (
        <SideTrack key={track.side} {...track} row={row} collapsed={collapsed} />
      ))}
      {columns.map(({ label, changeOf, format, notable }) => {
        const change = changeOf(row, collapsed);
        return (
          <div key={label} role="gridcell" className="change-cell" aria-description={label}>
            {change !== undefined && <Change by={change} format={format} slight={Math.abs(change) < notable} />}
          </div>
        );
      })}
    </div>
  );
});
