import { memo, type ReactElement } from 'react';
import { Bar, BarChart, CartesianGrid, XAxis, YAxis } from 'recharts';
import type { Bins } from '../../analysis/cohort/bins';
import { formatDuration } from '../../trace/time';
import { formatCount } from '../../trace/wording';

/** Around the plotting area, in pixels. They are fixed so that we can place things without asking the chart. */
export const EDGE = { top: 20, right: 28, bottom: 22, left: 48 };

const TICK_SPACING_PX = 70;
/** So that a lone slow trace shows beside a bin of hundreds. */
const MIN_BAR_PX = 3;

interface BinCount {
  group: number;
  rest: number;
}

interface ChartProps {
  counts: BinCount[];
  bins: Bins;
  width: number;
  height: number;
}

export const HistogramChart = memo(function HistogramChart({ counts, bins, width, height }: ChartProps): ReactElement {
  const { edges, isLog } = bins;
  const stride = [1, 2, 5, 10, 20].find((step) => (width / counts.length) * step >= TICK_SPACING_PX) ?? 30;
  // On an even scale the labels count from zero, so that they are round.
  const lead = isLog ? 0 : Math.round(edges[0] / (edges[1] - edges[0]));
  const ticks = edges.flatMap((_, at) => ((lead + at) % stride === 0 ? at : []));
  const margin = { top: EDGE.top, right: EDGE.right, bottom: 0, left: 0 };
  const bar = (side: keyof BinCount): ReactElement => (
    <Bar
      dataKey={side}
      className={`in-${side}`}
      stackId="traces"
      isAnimationActive={false}
      minPointSize={(_, bin) => (counts[bin]?.[side] > 0 ? MIN_BAR_PX : 0)}
    />
  );
  return (
    <BarChart data={counts} {...{ width, height, margin }} barCategoryGap={1} accessibilityLayer={false}>
      <CartesianGrid vertical={false} />
      <XAxis hide height={0} />
      {/* The bars' own axis would put its labels under their middles, not at their edges. */}
      <XAxis
        xAxisId="edges"
        type="number"
        // Without a key, recharts ends the axis at the last bin's index, whatever the domain says.
        dataKey={() => counts.length}
        domain={[0, counts.length]}
        allowDataOverflow
        ticks={ticks}
        interval={0}
        tickSize={3}
        tickFormatter={(edge: number) => formatDuration(edges[edge])}
        height={EDGE.bottom}
      />
      <YAxis allowDecimals={false} tickCount={4} tickSize={3} tickFormatter={formatCount} width={EDGE.left} />
      {bar('rest')}
      {bar('group')}
    </BarChart>
  );
});
