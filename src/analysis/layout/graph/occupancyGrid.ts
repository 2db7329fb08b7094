import type { Box } from './graph';

const CELL_PX = 100;

const overlap = (a: Box, b: Box): boolean =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

function cellsOf({ x, y, width, height }: Box): number[] {
  const cells: number[] = [];
  for (let column = Math.floor((x - width / 2) / CELL_PX); column * CELL_PX < x + width / 2; column++) {
    for (let row = Math.floor((y - height / 2) / CELL_PX); row * CELL_PX < y + height / 2; row++) {
      cells.push(column * 2 ** 15 + row);
    }
  }
  return cells;
}

/** A plane on which boxes are put so that no two overlap. */
export class OccupancyGrid {
  private readonly byCell = new Map<number, Box[]>();

  /** False if the place is taken. */
  put(box: Box): boolean {
    const cells = cellsOf(box);
    if (cells.some((cell) => this.byCell.get(cell)?.some((other) => overlap(box, other)))) return false;
    for (const cell of cells) this.byCell.set(cell, [...(this.byCell.get(cell) ?? []), box]);
    return true;
  }
}
