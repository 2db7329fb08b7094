import { memo, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceArea, Tooltip, XAxis, YAxis, type DotItemDotProps } from 'recharts';
import { chartRows, peakOf, type ChartRow, type Series } from '../../analysis/services/metrics';
import { useDraggable } from '../../ui/draggable/useDraggable';
import { dateParts } from '../../ui/format';
import { Figures } from '../../ui/Tooltip';
import { useSize } from '../../ui/useSize';
import '../../ui/chart.css';
import { useTimeZone } from '../period/zonedTime';
import { startScale } from '../search/plotScales';
import { levelsUpTo, type Format } from './units';

export interface ChartLine {
  name: string;
  series: Series;
  color: string;
  /** So that color is not the only difference between lines. */
  dashes?: string;
}

/** Times are in milliseconds. */
export interface TimeAxis {
  start: number;
  end: number;
  step: number;
  onZoom: (start: number, end: number) => void;
}

interface MetricChartProps extends TimeAxis {
  label: string;
  lines: ChartLine[];
  format: Format;
}

const MARGIN = { top: 8, right: 16, bottom: 0, left: 0 };
const Y_AXIS_PX = 58;
const PX_PER_TICK = 75;

/** A point between two gaps has no line to show it. Where there is none, recharts need not visit every point. */
function loneDots(rows: ChartRow[], column: number, color: string): ((dot: DotItemDotProps) => ReactNode) | false {
  const has = (row: number): boolean => (rows[row]?.values[column] ?? null) !== null;
  const isLone = (row: number): boolean => has(row) && !has(row - 1) && !has(row + 1);
  if (!rows.some((_, row) => isLone(row))) return false;
  return ({ cx, cy, index }) => isLone(index) && <circle className="lone-point" {...{ cx, cy }} r={2} fill={color} />;
}

export const MetricChart = memo(function MetricChart({
  label,
  lines,
  format,
  ...axis
}: MetricChartProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const zone = useTimeZone();
  const rows = useMemo(
    () =>
      chartRows(
        lines.map(({ series }) => series),
        axis.step,
      ),
    [lines, axis.step],
  );
  const [drag, setDrag] = useState<[from: number, to: number]>();

  const domain = [Math.min(axis.start, rows[0].time), Math.max(axis.end, rows.at(-1)!.time)];
  const ticks = startScale(
    domain.map((millis) => ({ start: millis * 1000 })),
    Math.max(2, width / PX_PER_TICK),
    zone,
  )
    .ticks.map((micros) => micros / 1000)
    .filter((tick) => tick >= domain[0]);
  const levels = levelsUpTo(Math.max(...lines.map(({ series }) => peakOf(series) ?? 0)));
  const tickLabel = (millis: number): string => {
    const { date, time } = dateParts(millis, zone);
    if (time === '00:00:00' || ticks[1] - ticks[0] >= 86_400_000) return date.slice(5);
    return time.endsWith(':00') ? time.slice(0, 5) : time;
  };
  const describe = (millis: number): ReactElement => {
    const { date, time, zone: zoneName } = dateParts(millis, zone);
    const values = rows.find((row) => row.time === millis)?.values;
    const figures = lines.map(({ name }, column): [string, string] => {
      const value = values?.[column] ?? null;
      return [name, value === null ? 'No data' : format(value)];
    });
    return (
      <div className="floating-tip">
        <Figures title={`${date} ${time} ${zoneName}`} figures={figures} />
      </div>
    );
  };

  /** The time of the nearest point, which is the one that the tooltip describes. */
  const timeAt = (share: number): number => {
    const pointed = domain[0] + share * (domain[1] - domain[0]);
    return rows.reduce((best, row) => (Math.abs(row.time - pointed) < Math.abs(best.time - pointed) ? row : best)).time;
  };
  // Not recharts' own mouse events, which come a frame late and miss the end of a quick drag.
  const manager = useDraggable({
    getBounds: () => ({
      clientXLeft: frame.current!.getBoundingClientRect().left + Y_AXIS_PX,
      width: width - Y_AXIS_PX - MARGIN.right,
    }),
    onDragStart: ({ value }) => setDrag([timeAt(value), timeAt(value)]),
    onDragMove: ({ value }) => setDrag((old) => old && [old[0], timeAt(value)]),
    onDragEnd({ value, cancelled }) {
      setDrag(undefined);
      const to = timeAt(value);
      if (drag && !cancelled && drag[0] !== to) axis.onZoom(Math.min(drag[0], to), Math.max(drag[0], to));
    },
  });
  return (
    <div ref={frame} className="chart metric-plot" onPointerDown={manager.handleMouseDown}>
      {width > 0 && (
        <LineChart
          {...{ width, height }}
          aria-label={`${label}. The arrow keys go through its points.`}
          data={rows}
          margin={MARGIN}
          syncId="monitor"
          syncMethod="value"
        >
          <CartesianGrid syncWithTicks />
          <XAxis
            type="number"
            dataKey="time"
            {...{ domain, ticks }}
            tickFormatter={tickLabel}
            tickSize={3}
            tickMargin={5}
            height={24}
          />
          <YAxis tickFormatter={format} tickSize={3} width={Y_AXIS_PX} ticks={levels} domain={[0, levels.at(-1)!]} />
          <Tooltip
            filterNull={false}
            isAnimationActive={false}
            content={({ active, label: time }) => active && describe(Number(time))}
          />
          {lines.map(({ name, color, dashes }, column) => (
            <Line
              key={name}
              name={name}
              dataKey={`values[${column}]`}
              stroke={color}
              strokeWidth={1.5}
              strokeDasharray={dashes}
              dot={loneDots(rows, column, color)}
              activeDot={{ r: 3, stroke: 'var(--bg)' }}
              isAnimationActive={false}
            />
          ))}
          {drag && <ReferenceArea x1={drag[0]} x2={drag[1]} fill="var(--accent)" fillOpacity={0.15} />}
        </LineChart>
      )}
    </div>
  );
});
