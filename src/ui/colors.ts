// Mid tones, which hold on both backgrounds and under the critical path's line. Red is kept for errors.
const PALETTE = [
  ...['#4c8fe8', '#2bb3a3', '#e3a02f', '#9b7be8', '#5fb55a', '#de7fb8', '#3fb6dc', '#c98a55', '#a9b93c', '#7f95b8'],
  ...['#6f7ff0', '#1f9e78', '#ee8a45', '#bd72d6', '#86bd7e', '#c595a8', '#2f97b3', '#c2a75c', '#7fb0ee'],
];

/** The same colour for a service, or any other name, on every page and in every trace. */
export function colorOf(name: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return PALETTE[(hash >>> 0) % PALETTE.length];
}

/** For spans that lack what is being coloured by. */
export const NEUTRAL_COLOR = '#a3abb6';

/** From cool to hot, for a share from 0 to 1. */
export const HEAT_COLORS = ['#b4c3d6', '#d3cfa4', '#e8c468', '#eea546', '#e97f38', '#dc5a34'];

export function heatColor(share: number): string {
  return HEAT_COLORS[Math.min(HEAT_COLORS.length - 1, Math.floor(Math.sqrt(share) * HEAT_COLORS.length))];
}
