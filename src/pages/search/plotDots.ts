import type { ResultSummary } from '../../sources/summaries';
import type { Scale } from './plotScales';

/** From the top left corner of the plotting area, as shares of its size. */
export interface Spot {
  x: number;
  y: number;
}

export interface Dot<Row> extends Spot {
  row: Row;
  radius: number;
}

/** With more traces than this, dots that share a cell of the grid are drawn as one. */
const MAX_DRAWN_WHOLE = 5000;
/** Cells of a few pixels, which is about a dot's size. */
const GRID = { columns: 300, rows: 40 };

/** Failed traces come last, so they are drawn on top. Of very many, a dot stands for all of its kind in its cell. */
export function placeDots<Row extends ResultSummary>(rows: Row[], starts: Scale, durations: Scale): Dot<Row>[] {
  const maxSpans = rows.reduce((most, { spans }) => Math.max(most, spans), 1);
  const growth = rows.length > 200 ? 2 : 4;
  const taken = new Uint8Array(2 * (GRID.columns + 1) * (GRID.rows + 1));
  const dots: Dot<Row>[] = [];
  for (const row of rows) {
    const [x, y] = [starts.toShare(row.start), 1 - durations.toShare(row.duration)];
    const cell =
      2 * (Math.floor(x * GRID.columns) * (GRID.rows + 1) + Math.floor(y * GRID.rows)) + Math.sign(row.errors);
    if (taken[cell] && rows.length > MAX_DRAWN_WHOLE) continue;
    taken[cell] = 1;
    dots.push({ row, x, y, radius: 2 + growth * Math.sqrt(row.spans / maxSpans) });
  }
  return dots.sort((a, b) => Math.sign(a.row.errors) - Math.sign(b.row.errors));
}
