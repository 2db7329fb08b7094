import { memo, useMemo, type ReactElement } from 'react';
import { RowFlag, type RowIndex } from '../../analysis/compare/pairRows';
import { Flag, hasFlag, NO_SPAN } from '../../trace/table';
import type { RowExtras } from '../../worker/spanJobs';
import { TraceViewContext, type TraceView } from '../trace/context';
import { GridRow, type GridRowState } from '../trace/timeline/GridRow';
import { RowName } from '../trace/timeline/RowName';
import { RowTrack, type Axis } from '../trace/timeline/RowTrack';
import { useRowExtras, type RowAttributes } from '../trace/timeline/useRowExtras';
import { letterOf, type Side } from './address';
import { Change, ChangeMark, markOf } from './Change';
import { useComparison } from './context';
import type { ChangeColumn } from './useChangeColumns';

export interface Track {
  side: Side;
  view: TraceView;
  axis: Axis;
}

interface PairRowProps extends GridRowState {
  tracks: Track[];
  columns: ChangeColumn[];
  /** Of the row's span in B, or else in A. */
  extras: RowExtras | undefined;
}

const NO_ATTRIBUTES: RowAttributes = { keys: [], columns: [], badges: [] };

function SideTrack({ side, view, axis, row, collapsed }: Track & { row: RowIndex; collapsed: boolean }): ReactElement {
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

const PairRow = memo(function PairRow(props: PairRowProps): ReactElement {
  const { span: row, collapsed, tracks, columns } = props;
  const flags = useComparison().rows.flags[row];
  return (
    <GridRow state={props} change={markOf(flags)?.name}>
      <div role="gridcell" className="gutter">
        <ChangeMark flags={flags} />
        {!!(flags & RowFlag.GoneError) && <span className="visually-hidden">Failed only in A</span>}
      </div>
      <RowName
        indentPx={props.indentPx}
        shortService={props.shortService}
        showsPath={false}
        span={row}
        members={undefined}
        collapsed={collapsed}
        extras={props.extras}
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
    </GridRow>
  );
});

interface PairRowsProps extends Pick<PairRowProps, 'tracks' | 'columns'> {
  shown: Int32Array;
  stateAt: (at: number) => GridRowState;
}

function useSideExtras(side: Side, shown: Int32Array): (row: RowIndex) => RowExtras | undefined {
  const { rows, traces } = useComparison();
  const { span } = rows[side];
  const spans = useMemo(() => shown.map((row) => span[row]).filter((one) => one !== NO_SPAN), [shown, span]);
  const extras = useRowExtras(traces[side].handle, spans, NO_ATTRIBUTES.keys);
  return (row) => extras?.get(span[row]);
}

/** The rows on screen. One that is named only `GET` or `SELECT` gets its route or table from the worker. */
export function PairRows({ shown, stateAt, ...rest }: PairRowsProps): ReactElement[] {
  const [inA, inB] = [useSideExtras('a', shown), useSideExtras('b', shown)];
  return Array.from(shown, (row, at) => <PairRow key={row} {...stateAt(at)} {...rest} extras={inB(row) ?? inA(row)} />);
}
