import { Match, scopeBounds, type Scope } from '../../../analysis/layout/rows';
import type { TimeScale } from '../../../analysis/layout/timeScale';
import { endOf, Flag, type SpanIndex, type SpanTable } from '../../../trace/table';

interface MinimapContent {
  table: SpanTable;
  scope: Scope;
  scale: TimeScale;
  colorOf: (span: SpanIndex) => string;
  errorColor: string;
}

const MAX_LINE_HEIGHT = 6;

/** Draws every span, but paints each pixel once, so the time taken follows spans plus pixels and not their product. It yields after each line. */
export function* drawMinimap(canvas: HTMLCanvasElement, content: MinimapContent): Generator<void> {
  const { table, scope, scale, colorOf, errorColor } = content;
  const { width, height } = canvas;
  const context = canvas.getContext('2d')!;
  const [from, to] = scopeBounds(table, scope);
  const lines = Math.min(to - from, height);
  const lineHeight = Math.min(height / lines, MAX_LINE_HEIGHT * devicePixelRatio);
  const top = (height - lines * lineHeight) / 2;
  // For each pixel of the line: itself if it is still blank, or else a later one to look at.
  const blankFrom = new Int32Array(width + 1);
  const nextBlank = (x: number): number => {
    let at = x;
    while (blankFrom[at] !== at) at = blankFrom[at] = blankFrom[blankFrom[at]];
    return at;
  };

  function paint(span: SpanIndex, y: number, thickness: number, isError: boolean): void {
    const left = Math.max(0, Math.min(width - 1, Math.floor(scale.fractionOf(table.start[span]) * width)));
    const right = Math.max(left + 1, Math.min(width, Math.ceil(scale.fractionOf(endOf(table, span)) * width)));
    for (let x = nextBlank(left); x < right; x = nextBlank(x)) {
      const runStart = x;
      for (; x < right && blankFrom[x] === x; x++) blankFrom[x] = x + 1;
      context.globalAlpha = scope.matches && scope.matches[span] !== Match.Match ? 0.22 : 1;
      context.fillStyle = isError ? errorColor : colorOf(span);
      context.fillRect(runStart, y, x - runStart, thickness);
    }
  }

  context.clearRect(0, 0, width, height);
  for (let line = 0; line < lines; line++) {
    for (let x = 0; x <= width; x++) blankFrom[x] = x;
    const first = from + Math.floor((line * (to - from)) / lines);
    const last = from + Math.floor(((line + 1) * (to - from)) / lines);
    const y = Math.round(top + line * lineHeight);
    const thickness = Math.round(top + (line + 1) * lineHeight) - y - (lineHeight > 3 ? 1 : 0);
    // What is painted first stays: errors, then children before their parents.
    for (let span = last - 1; span >= first; span--)
      if (table.flags[span] & Flag.Error) paint(span, y, thickness, true);
    for (let span = last - 1; span >= first; span--) paint(span, y, thickness, false);
    yield;
  }
}
