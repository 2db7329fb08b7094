import type { ReactElement } from 'react';
import { peakOf, type Series } from '../../analysis/services/metrics';

const [WIDTH, HEIGHT] = [100, 20];

/** From zero to the series' own peak. Each stretch starts with a line of no length, so that a lone point shows. */
export function svgSparkline(series: Series, start: number, end: number): string {
  const peak = peakOf(series) || 1;
  return series
    .map(({ time, value }, index) => {
      if (value === null) return '';
      const [x, y] = [((time - start) / (end - start)) * WIDTH, (1 - value / peak) * HEIGHT];
      const place = `${Number(x.toFixed(1))} ${Number(y.toFixed(1))}`;
      return (series[index - 1]?.value ?? null) === null ? `M${place}h0` : `L${place}`;
    })
    .join('');
}

interface SparklineProps {
  series: Series;
  /** Milliseconds since 1970. */
  start: number;
  end: number;
  color: string;
}

/** A plain path, since a screenful of rows holds a hundred of them. */
export function Sparkline({ series, start, end, color }: SparklineProps): ReactElement {
  return (
    <svg className="sparkline" viewBox={`-1 -2 ${WIDTH + 2} ${HEIGHT + 4}`} preserveAspectRatio="none" aria-hidden>
      <path d={svgSparkline(series, start, end)} stroke={color} />
    </svg>
  );
}
