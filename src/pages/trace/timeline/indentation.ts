const DEFAULT_STEP_PX = 16;
const MIN_STEP_PX = 7;

/** The share of the name column that indentation may take. */
const MAX_SHARE = 0.4;

interface Indentation {
  /** The depth that is drawn at the left edge. */
  base: number;
  stepPx: number;
  indentOf: (depth: number) => number;
}

/**
 * Keeps names readable at any depth. Steps narrow until the whole trace fits; where even that fails, the levels above
 * the rows in view are left out.
 */
export function indentationFor(deepestOfAll: number, depthsInView: number[], columnPx: number): Indentation {
  const room = columnPx * MAX_SHARE;
  const using = (base: number, stepPx: number): Indentation => ({
    base,
    stepPx,
    indentOf: (depth) => Math.max(0, Math.min((depth - base) * stepPx, Math.round(columnPx / 2))),
  });
  const stepPx = Math.min(DEFAULT_STEP_PX, Math.floor(room / Math.max(1, deepestOfAll)));
  if (stepPx >= MIN_STEP_PX || depthsInView.length === 0) return using(0, stepPx);
  const deepest = Math.max(...depthsInView);
  const base = deepest * MIN_STEP_PX <= room ? 0 : Math.min(...depthsInView);
  return using(base, Math.max(2, Math.min(MIN_STEP_PX, Math.floor(room / Math.max(1, deepest - base)))));
}
