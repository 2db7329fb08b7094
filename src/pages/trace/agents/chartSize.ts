import type { Grouping } from '../../../analysis/agents/breakdown';

export const MAX_BARS = 10;

/** In a file of its own, so that the chart's room can be reserved while recharts loads. */
export const chartHeight = (shares: number, by: Grouping): number =>
  by === 'call' ? 170 : 30 + 24 * Math.min(shares, MAX_BARS);
