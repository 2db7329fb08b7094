// Nine hues in two mid tones, which hold on both backgrounds and under the critical path's line. Red is kept for errors.
const PALETTE = [
  ...['#f5a166', '#cf752d', '#d6b34f', '#b08a00', '#9dc76f', '#729f3a', '#5cd1a3', '#40a47e', '#2ccfd7', '#04a3aa'],
  ...['#64c1ff', '#2098db', '#a0b0ff', '#7786e3', '#d0a0f3', '#a975ce', '#f096ca', '#ca69a3', '#8a9aae', '#ad9377'],
];

/** Chosen so that common service names get colours far apart. */
const SEED = 1403;

/** The same colour for a service, or any other name, on every page and in every trace. */
export function colorOf(name: string): string {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return PALETTE[(hash >>> 8) % PALETTE.length];
}

/** For the first few of a ranked set, such as an attribute's commonest values: no two are alike. */
export const DISTINCT_COLORS = [11, 0, 5, 15, 8, 3, 16, 12].map((index) => PALETTE[index]);

/** For spans that lack what is being coloured by. */
export const NEUTRAL_COLOR = '#a3abb6';

/** From cool to hot, for a share from 0 to 1. */
export const HEAT_COLORS = ['#b4c3d6', '#d3cfa4', '#e8c468', '#eea546', '#e97f38', '#dc5a34'];

export function heatColor(share: number): string {
  return HEAT_COLORS[Math.min(HEAT_COLORS.length - 1, Math.floor(Math.sqrt(share) * HEAT_COLORS.length))];
}
