import type { Grouping } from '../../../analysis/agents/breakdown';

export const MOST_BARS = 10;

/** Apart from the chart, so that its room can be kept while recharts loads. */
export const chartHeight = (shares: number, by: Grouping): number =>
  by === 'call' ? 170 : 30 + 24 * Math.min(shares, MOST_BARS);
