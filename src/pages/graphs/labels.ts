import { formatCount } from '../../trace/wording';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** At most six characters: `99,999`, `250K`, `1.23B`. */
export const shortCount = (count: number): string => (count < 100_000 ? formatCount(count) : compact.format(count));

const MAX_NODE_PX = 260;

/** In pixels. A guess, since the layout needs sizes before anything is drawn. */
export function textWidth(text: string): number {
  const widthOf = (char: string): number => (char > '\u2e7f' ? 12.5 : /[\p{Lu}mw]/u.test(char) ? 9.5 : 7);
  return Array.from(text.slice(0, 100), widthOf).reduce((sum, width) => sum + width, 0);
}

export const ICON_PX = 20;

/** What does not fit is cut short. */
export const nodeWidth = (contentPx: number): number => Math.min(MAX_NODE_PX, Math.max(84, Math.ceil(contentPx) + 24));
