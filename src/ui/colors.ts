// Sixteen hues in three tones, which hold on both backgrounds and under the critical path's line. Red is kept for errors.
const PALETTE = [
  ...['#f8ad83', '#e9884d', '#c56a31', '#edb573', '#dc932e', '#b97500'],
  ...['#dbbe6e', '#c7a01e', '#a68100', '#c5c775', '#aaac31', '#8c8c01'],
  ...['#abcf86', '#87b651', '#6b9635', '#8fd49d', '#5bbd74', '#3e9c58'],
  ...['#75d7b7', '#13c097', '#339a7c', '#64d7d0', '#00bfb8', '#0e9a94'],
  ...['#63d3e6', '#00bbd5', '#0e97a9', '#73cef8', '#16b3eb', '#0093c7'],
  ...['#8cc6ff', '#59aaf8', '#3d8ad4', '#a6beff', '#839ffc', '#6780d7'],
  ...['#c0b6ff', '#a494f6', '#8676d1', '#d6aef4', '#bf8ae6', '#9f6dc2'],
  ...['#e8a8e1', '#d582ce', '#b365ac', '#f5a5ca', '#e57db1', '#c16192'],
];

/** Chosen so that common service names get colours far apart. */
const SEED = 9607;

/** The same colour for a service, or any other name, on every page and in every trace. */
export function colorOf(name: string): string {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return PALETTE[(hash >>> 8) % PALETTE.length];
}

/** For the first few of a ranked set, such as an attribute's commonest values: no two are alike. */
export const DISTINCT_COLORS = [29, 1, 14, 41, 21, 6, 45, 33].map((index) => PALETTE[index]);

/** For spans that lack what is being coloured by. */
export const NEUTRAL_COLOR = '#a3abb6';

/** From cool to hot, for a share from 0 to 1. */
export const HEAT_COLORS = ['#b4c3d6', '#d3cfa4', '#e8c468', '#eea546', '#e97f38', '#dc5a34'];

export function heatColor(share: number): string {
  return HEAT_COLORS[Math.min(HEAT_COLORS.length - 1, Math.floor(Math.sqrt(share) * HEAT_COLORS.length))];
}
