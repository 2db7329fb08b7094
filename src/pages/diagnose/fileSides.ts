import type { Sides } from '../../analysis/diagnosis/report';

interface Listing {
  files: { id: string; name: string; traces?: number }[];
  traces: { start: number; fileIds: string[] }[];
}

const BEFORE_NAME = /(^|[^a-z])(before|base|baseline|main|master|good|old)([^a-z]|$)/i;

/** Two files that share no trace are two sides: before is the one whose name says so, or else the earlier. */
export function usualFileSides({ files: all, traces }: Listing): Sides<string[]> | undefined {
  // Logs join their traces on either side.
  const files = all.filter((file) => file.traces !== 0);
  if (files.length !== 2 || traces.some(({ fileIds }) => fileIds.length > 1)) return undefined;
  const ranked = files.map(({ id, name }) => ({
    id,
    isBefore: Number(BEFORE_NAME.test(name)),
    start: traces.reduce((first, one) => (one.fileIds[0] === id ? Math.min(first, one.start) : first), Infinity),
  }));
  const [before, after] = ranked.sort((a, b) => b.isBefore - a.isBefore || a.start - b.start);
  return { before: [before.id], after: [after.id] };
}
