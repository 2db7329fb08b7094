import { memo, type CSSProperties, type ReactElement } from 'react';
import type { TimeScale } from '../../../analysis/layout/timeScale';
import { LEVELS } from '../../../analysis/logs/logLevels';
import { endOf, Flag, NO_SPAN, type SpanIndex } from '../../../trace/table';
import { formatDuration, formatExactDuration } from '../../../trace/time';
import { formatCount } from '../../../trace/wording';
import type { RowExtras } from '../../../worker/spanJobs';
import { useTraceView } from '../context';
import { percent, placeOnAxis } from './axisParts';
import { PathMarks } from './PathMarks';
import { extentOfMembers, serverOf, Stretches } from './rowFacts';
import './track.css';

export interface Axis {
  scale: TimeScale;
  widthPx: number;
  showCriticalPath: boolean;
}

interface RowTrackProps {
  span: SpanIndex;
  members: SpanIndex[] | undefined;
  collapsed: boolean;
  axis: Axis;
  extras: RowExtras | undefined;
}

const LABEL_CHARACTER_PX = 6.6;
const EVENT_BUCKET_PX = 5;
const MAX_NAMED_EVENTS = 6;

function EventMarks({ extras, axis }: { extras: RowExtras; axis: Axis }): ReactElement[] {
  const buckets = new Map<number, number[]>();
  extras.eventTimes.forEach((time, event) => {
    const fraction = axis.scale.fractionOf(time);
    if (fraction < 0 || fraction > 1) return;
    const bucket = Math.floor((fraction * axis.widthPx) / EVENT_BUCKET_PX);
    if (!buckets.get(bucket)?.push(event)) buckets.set(bucket, [event]);
  });
  return Array.from(buckets.values(), (events) => {
    const { eventTimes, eventLevels, eventNames } = extras;
    const severity = (event: number): number => LEVELS.indexOf(eventLevels[event]);
    // The most severe gives the mark its color, so it must be among those named.
    const named = events.toSorted((a, b) => severity(b) - severity(a)).slice(0, MAX_NAMED_EVENTS);
    const level = eventLevels[named[0]];
    const lines = named
      .sort((a, b) => a - b)
      .map((event) => {
        const stated = eventLevels[event] === 'none' ? [] : [eventLevels[event].toUpperCase()];
        return [formatExactDuration(eventTimes[event]), ...stated, eventNames[event]].join('  ');
      });
    if (events.length > lines.length) lines.push(`and ${formatCount(events.length - lines.length)} more`);
    const left = percent(axis.scale.fractionOf(extras.eventTimes[events[0]]));
    return <i key={events[0]} className="event" data-level={level} style={{ left }} title={lines.join('\n')} />;
  });
}

/** After the bar if there is room, or else before it, or else on it. A bar out of range is pointed to. */
function Label({ text, from, to, widthPx }: { text: string; from: number; to: number; widthPx: number }): ReactElement {
  const needed = (text.length * LABEL_CHARACTER_PX + 10) / widthPx;
  const place = (className: string, style: CSSProperties, shown = text): ReactElement => (
    <span className={className} style={style}>
      {shown}
    </span>
  );
  if (to < 0) return place('label', { left: 0 }, `‹ ${text}`);
  if (from > 1) return place('label', { right: 0 }, `${text} ›`);
  if (to + needed <= 1) return place('label', { left: percent(to) });
  if (from >= needed) return place('label', { right: percent(1 - from) });
  return place('label inside', { right: percent(1 - Math.min(1, to)) });
}

export const RowTrack = memo(function RowTrack({
  span,
  members,
  collapsed,
  axis,
  extras,
}: RowTrackProps): ReactElement {
  const { trace, colorOf } = useTraceView();
  const { table } = trace;
  const { scale, widthPx } = axis;
  const spans = members ?? [span];
  const bars = new Stretches(scale, widthPx);
  for (const one of spans) bars.add(table.start[one], endOf(table, one));

  const flags = table.flags[span];
  const style = flags & Flag.FollowsFrom ? 'bar follows' : flags & Flag.Anchor ? 'bar anchor' : 'bar';
  const server = collapsed ? serverOf(table, span) : NO_SPAN;
  const { start, end } = extentOfMembers(table, spans);
  const total = formatDuration(spans.reduce((sum, one) => sum + table.duration[one], 0));
  const unknown = flags & Flag.NoDuration && !(flags & Flag.Anchor);
  return (
    <div role="gridcell" className="track" style={{ color: colorOf(span) }}>
      {bars.list.map((stretch, index) => (
        <i key={index} className={style} style={placeOnAxis(...stretch)} />
      ))}
      {server !== NO_SPAN && (
        <i
          className="bar server"
          style={{
            ...placeOnAxis(scale.fractionOf(table.start[server]), scale.fractionOf(endOf(table, server))),
            background: colorOf(server),
          }}
        />
      )}
      {axis.showCriticalPath && (
        <PathMarks spans={spans} closed={collapsed || !!members} scale={scale} widthPx={widthPx} />
      )}
      <Label
        text={members ? `${total} in all` : unknown ? 'no end' : total}
        from={scale.fractionOf(start)}
        to={scale.fractionOf(end)}
        widthPx={widthPx}
      />
      {extras && !members && <EventMarks extras={extras} axis={axis} />}
    </div>
  );
});
