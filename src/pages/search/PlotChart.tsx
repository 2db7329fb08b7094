import { memo, type ReactElement } from 'react';
import { CartesianGrid, DefaultZIndexes, Scatter, ScatterChart, XAxis, YAxis, ZIndexLayer } from 'recharts';
import type { ResultSummary } from '../../sources/summaries';
import { formatDuration } from '../../trace/time';
import { dateParts } from '../../ui/format';
import type { Dot, Spot } from './plotDots';
import type { Scale } from './plotScales';

/** Around the plotting area, in pixels. They are fixed so that we can place things without asking the chart. */
export const EDGE = { top: 22, right: 20, bottom: 22, left: 60 };

/** Recharts spends some 0.15 ms on each symbol, all in one task. Beyond these, dots share a few paths. */
const MAX_SYMBOLS = 400;
const SHARED_PATHS = 8;

interface ChartProps {
  dots: Dot<ResultSummary>[];
  starts: Scale;
  durations: Scale;
  width: number;
  height: number;
  zone: string;
}

/** Short numbers make the paths of thousands of dots several times faster to write and to parse. */
const rounded = (pixels: number): number => Math.round(pixels * 4) / 4;

/** A failed trace is a diamond, so that color is not the only signal. */
function outline(x: number, y: number, { radius, row }: Dot<ResultSummary>): string {
  const size = rounded(row.errors > 0 ? radius * 1.3 : radius);
  const half = (side: number): string =>
    row.errors > 0 ? `l${side},${-side} ${side},${side}` : `a${size},${size} 0 0 1 ${2 * side},0`;
  return `M${rounded(x - size)},${rounded(y)}${half(size)}${half(-size)}z`;
}

function DotSymbol({
  cx = 0,
  cy = 0,
  payload,
}: {
  cx?: number;
  cy?: number;
  payload?: Dot<ResultSummary>;
}): ReactElement {
  return <path className={payload?.row.errors ? 'dot failed' : 'dot'} d={payload && outline(cx, cy, payload)} />;
}

/** Dealt out over several paths, so that dots which overlap still look darker. */
function SharedPaths({ dots, width, height }: Pick<ChartProps, 'dots' | 'width' | 'height'>): ReactElement[] {
  const paths = Array<string>(2 * SHARED_PATHS).fill('');
  dots.forEach((dot, index) => {
    const x = EDGE.left + dot.x * (width - EDGE.left - EDGE.right);
    const y = EDGE.top + dot.y * (height - EDGE.top - EDGE.bottom);
    paths[(index % SHARED_PATHS) + (dot.row.errors > 0 ? SHARED_PATHS : 0)] += outline(x, y, dot);
  });
  return paths.map((d, index) => <path key={index} className={index < SHARED_PATHS ? 'dot' : 'dot failed'} d={d} />);
}

export const PlotChart = memo(function PlotChart({
  dots,
  starts,
  durations,
  width,
  height,
  zone,
}: ChartProps): ReactElement {
  const step = (starts.ticks[1] ?? Infinity) - starts.ticks[0];
  const labelOf = (micros: number): string => {
    const { date, time, millis } = dateParts(micros / 1000, zone);
    if (step < 1e6) return `${time}.${millis}`;
    if (step < 60e6 || step === Infinity) return time;
    return step >= 86_400e6 || time === '00:00:00' ? date : time.slice(0, 5);
  };
  // Both axes run from 0 to 1, so the chart and the pointer share one mapping.
  const axis = (scale: Scale, format: (value: number) => string) => ({
    type: 'number' as const,
    domain: [0, 1],
    interval: 0,
    ticks: scale.ticks.map(scale.toShare),
    tickFormatter: (_: number, index: number) => format(scale.ticks[index]),
    tickSize: 3,
  });
  // The chart draws no axes without a symbol.
  const symbols = dots.length > MAX_SYMBOLS ? 1 : dots.length;
  const margin = { top: EDGE.top, right: EDGE.right, bottom: 0, left: 0 };
  return (
    <ScatterChart width={width} height={height} margin={margin} accessibilityLayer={false}>
      <CartesianGrid syncWithTicks />
      <XAxis {...axis(starts, labelOf)} dataKey="x" height={EDGE.bottom} />
      <YAxis {...axis(durations, formatDuration)} dataKey={({ y }: Spot) => 1 - y} width={EDGE.left} />
      <Scatter data={dots.slice(-symbols)} shape={DotSymbol} isAnimationActive={false} />
      {symbols < dots.length && (
        <ZIndexLayer zIndex={DefaultZIndexes.scatter - 1}>
          <SharedPaths dots={dots.slice(0, -symbols)} width={width} height={height} />
        </ZIndexLayer>
      )}
    </ScatterChart>
  );
});
