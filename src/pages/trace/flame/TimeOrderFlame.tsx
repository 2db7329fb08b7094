import { useMemo, useRef, type CSSProperties, type ReactElement } from 'react';
import { criticalTime } from '../../../analysis/criticalPath/criticalPath';
import { upTo } from '../../../analysis/common/order';
import { Match } from '../../../analysis/layout/rows';
import { selfTime } from '../../../analysis/timing/selfTime';
import { Flag, hasFlag, labelOf, nameOf, NO_SPAN, serviceOf, type SpanIndex } from '../../../trace/table';
import { formatDuration, formatExactDuration } from '../../../trace/time';
import { formatShare } from '../../../trace/wording';
import type { FrameLook } from '../../../ui/flame/drawFlame';
import { FlameGraph } from '../../../ui/flame/FlameGraph';
import type { FlameAxis, Frames } from '../../../ui/flame/frames';
import { Figures } from '../../../ui/Tooltip';
import { useSize } from '../../../ui/useSize';
import { useScale, useSelectedSpan, useTraceView } from '../context';
import { TimeAxis } from '../timeline/TimeAxis';
import { useScopeRequest } from '../useScope';
import { useZoomToSpan } from '../useZoomToSpan';
import { NoSpans, Outcome } from '../viewJob/Outcome';
import { useViewJob } from '../viewJob/useViewJob';

function SpanFigures({ span }: { span: SpanIndex }): ReactElement {
  const { table, criticalPath } = useTraceView().trace;
  // The tooltip renders at every move of the pointer, and a span can have 100,000 children.
  const self = useMemo(() => selfTime(table, span), [table, span]);
  const duration = table.duration[span];
  const above = table.parent[span];
  return (
    <Figures
      title={labelOf(table, span)}
      figures={[
        ['Status', hasFlag(table, span, Flag.Error) && 'Failed'],
        ['Duration', `${formatDuration(duration)} (${formatShare(duration, table.traceDuration)} of the trace)`],
        ['Self time', formatDuration(self)],
        ['Critical time', formatDuration(criticalTime(criticalPath, span))],
        ['Start', formatExactDuration(table.start[span])],
        ['Parent', above !== NO_SPAN && labelOf(table, above).slice(0, 200)],
      ]}
    />
  );
}

function Chart({ depth, highlighted }: { depth: Int32Array; highlighted: Int32Array | null }): ReactElement {
  const { trace, scope, colorOf, select } = useTraceView();
  const { table } = trace;
  const scale = useScale();
  const selected = useSelectedSpan();
  const surface = useRef<HTMLDivElement>(null);
  const scroller = useRef<HTMLDivElement>(null);
  const { width } = useSize(scroller);

  const frames = useMemo(
    (): Frames => ({ start: table.start, width: table.duration, parent: table.parent, depth }),
    [table, depth],
  );
  const failed = useMemo(() => upTo(table.count).filter((span) => hasFlag(table, span, Flag.Error)), [table]);
  const axis = useMemo(
    (): FlameAxis => ({ fractionOf: (time) => scale.fractionOf(time), valueAt: (fraction) => scale.timeAt(fraction) }),
    [scale],
  );
  const look = useMemo(
    (): FrameLook => ({
      labelOf: (span) => ({
        prefix: `${serviceOf(table, span)}: `,
        text: nameOf(table, span),
        suffix: formatDuration(table.duration[span]),
      }),
      colorOf,
      isDimmed: (span) => scope.matches?.[span] === Match.Ancestor,
      kindOf: (span) => table.name[span] * table.services.length + table.service[span],
    }),
    [table, colorOf, scope.matches],
  );
  const zoomTo = useZoomToSpan();

  return (
    <div ref={surface} className="time-flame" style={{ '--axis-width': `${width}px` } as CSSProperties}>
      <TimeAxis surface={surface} widthPx={width} labelsGaps />
      <FlameGraph
        label="Spans in time order"
        {...{ frames, look, axis, selected, highlighted, failed, scroller }}
        describe={(span) => <SpanFigures span={span} />}
        onSelect={select}
        onZoom={zoomTo}
      />
    </div>
  );
}

export function TimeOrderFlame({ highlighted }: { highlighted: Int32Array | null }): ReactElement {
  const job = useViewJob('flameDepths', useScopeRequest());
  return (
    <Outcome job={job} subject="the flame graph">
      {(depth) => (depth.includes(0) ? <Chart depth={depth} highlighted={highlighted} /> : <NoSpans />)}
    </Outcome>
  );
}
