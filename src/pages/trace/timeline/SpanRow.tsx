import { memo, useMemo, type ReactElement } from 'react';
import { Flag, hasFlag } from '../../../trace/table';
import type { RowExtras } from '../../../worker/spanJobs';
import { useTraceView } from '../context';
import { GridRow, type GridRowState } from './GridRow';
import { MinorRunName } from './MinorRunName';
import { membersOf } from './rowFacts';
import { RowName } from './RowName';
import { RowTrack, type Axis } from './RowTrack';
import type { RowAttributes } from './useRowExtras';

interface SpanRowProps extends GridRowState {
  axis: Axis;
  extras: RowExtras | undefined;
  attributes: RowAttributes;
}

export const SpanRow = memo(function SpanRow(props: SpanRowProps): ReactElement {
  const { span, fold, collapsed, axis, extras, attributes } = props;
  const { trace, scope } = useTraceView();
  const { table, criticalPath } = trace;
  const members = useMemo(() => fold && membersOf(table, span, fold, scope), [table, span, fold, scope]);
  const onPath = members?.some((member) => criticalPath.onPath[member]) ?? criticalPath.onPath[span] === 1;
  return (
    <GridRow state={props} failed={hasFlag(table, span, Flag.Error)} critical={axis.showCriticalPath && onPath}>
      {members && fold?.kind === 'minor' ? (
        <MinorRunName members={members} indentPx={props.indentPx} shortService={props.shortService} />
      ) : (
        <RowName
          indentPx={props.indentPx}
          shortService={props.shortService}
          showsPath={axis.showCriticalPath}
          span={span}
          members={members}
          collapsed={collapsed}
          extras={extras}
          attributes={attributes}
        />
      )}
      {attributes.columns.map((at) => (
        <div key={at} role="gridcell" className="column truncate" title={extras?.values[at] ?? undefined}>
          {!fold && extras?.values[at]}
        </div>
      ))}
      <RowTrack span={span} members={members} collapsed={collapsed} axis={axis} extras={extras} />
    </GridRow>
  );
});
