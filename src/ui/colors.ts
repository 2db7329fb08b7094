/**
 * Found by a search for the set whose closest pair is furthest apart, both in normal vision and in red, green and blue
 * color blindness. Each works on both backgrounds and under dark text, and red is kept for errors. The tests have the
 * distances.
 */
const PALETTE = [
  ...['#5b76e2', '#ed8712', '#45c06a', '#c35f92', '#a5d1f1', '#e4cc2b'],
  ...['#b995f6', '#4399b2', '#d8a7bd', '#648b6c', '#c5d1a2', '#957e3c'],
];

/** For a set of more than twelve. These lie between the others, so they differ less. */
const SPARE_COLORS = [
  ...['#51d5ce', '#8fa34c', '#b87c59', '#f0b788', '#87b89d', '#a0d95d'],
  ...['#87a0c7', '#b160c3', '#e6ac3d', '#2e918c', '#e38fdb', '#8678a2'],
];

/** Chosen so that common service names seldom want the same color. */
const SEED = 9607;

function hashOf(name: string): number {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return hash >>> 8;
}

/** The usual color of a service, or of any other name. Where several must differ, use `colorsAmong`. */
export const colorOf = (name: string): string => PALETTE[hashOf(name) % PALETTE.length];

function assignColors(names: readonly string[]): Map<string, string> {
  // By hash, so that the result depends on the set alone, and the same name wins a clash in every trace.
  const inOrder = names.toSorted((a, b) => hashOf(a) - hashOf(b) || (a < b ? -1 : 1));
  const colors = new Map<string, string>();
  const taken = new Set<string>();
  const give = (name: string, color: string | undefined): void => {
    if (color === undefined || taken.has(color)) return;
    colors.set(name, color);
    taken.add(color);
  };
  for (const name of inOrder) give(name, colorOf(name));
  for (const name of inOrder.filter((one) => !colors.has(one))) {
    if (taken.size === PALETTE.length + SPARE_COLORS.length) taken.clear();
    const choices = taken.size < PALETTE.length ? PALETTE : SPARE_COLORS;
    const from = (hashOf(name) >>> 8) % choices.length;
    give(
      name,
      [...choices.slice(from), ...choices].find((color) => !taken.has(color)),
    );
  }
  return colors;
}

const assigned = new WeakMap<readonly string[], (name: string) => string>();

/** A color of its own for each name, such as a trace's services. Each keeps its usual one unless another has that. */
export function colorsAmong(names: readonly string[]): (name: string) => string {
  if (!assigned.has(names)) {
    const colors = assignColors(names);
    assigned.set(names, (name) => colors.get(name) ?? colorOf(name));
  }
  return assigned.get(names)!;
}

/** For the first few of a ranked set, such as an attribute's commonest values: no two are alike. */
export const DISTINCT_COLORS = PALETTE.slice(0, 8);

/** For spans that lack what is being colored by. */
export const NEUTRAL_COLOR = '#a3abb6';

/** From cool to hot, for a share from 0 to 1. */
export const HEAT_COLORS = ['#b4c3d6', '#d3cfa4', '#e8c468', '#eea546', '#e97f38', '#dc5a34'];

export function heatColor(share: number): string {
  return HEAT_COLORS[Math.min(HEAT_COLORS.length - 1, Math.floor(Math.sqrt(share) * HEAT_COLORS.length))];
}
