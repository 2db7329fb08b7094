/**
 * Aligns two lists without reordering them, as a diff does: dynamic programming finds the pairs with the least total
 * cost. To stay linear, it searches only a band around the diagonal, and first cuts long lists where they clearly
 * match.
 */
/** How unlike item `i` of one list is to item `j` of the other, from 0. */
type Cost = (i: number, j: number) => number;

/** For each item of the first list, its partner in the second, or `UNPAIRED`. */
type Partners = Int32Array;

export const UNPAIRED = -1;

/** A pair that costs less looks like one call seen twice. In `unlikeness`, this is the cost of durations 15% apart. */
export const CLOSE_FIT = 0.002;

/**
 * The cost of leaving one more item of each list unpaired than their lengths demand. It is just above the most that a
 * pair can cost in `alignInOrder`, so items are dropped only where that brings other pairs into line.
 */
const DROP = 0.45;
const NEVER_DROP = 1e3;

/** How far the band extends beyond what the lengths demand. Wider finds longer shifts, and takes longer. */
const SLACK = 8;

/** Two lists of which one is at most this long can always be aligned exactly, unless the other is huge. */
const SHORT = 64;

/** The largest table that an exact alignment of so many items may fill. This is what keeps the whole linear. */
const maxCells = (items: number): number => Math.min(SHORT * items, 500_000 + 10 * items);

/** Long lists are cut about this often, so that the pieces are short enough to align exactly. */
const STRIDE = 32;
/** This many items in a row must fit at a cut. Fewer would fit by chance in a loop of similar calls. */
const WINDOW = 12;

/** Items `i` up to `i + n` of the first list, and `j` up to `j + m` of the second. */
interface Piece {
  i: number;
  j: number;
  n: number;
  m: number;
}

const Move = { Pair: 0, SkipFirst: 1, SkipSecond: 2 } as const;

/** The cheapest alignment within a band around the diagonal. In a tie, gaps go last. */
function alignExactly({ i, j, n, m }: Piece, cost: Cost, slack: number, width: number, partners: Partners): void {
  const drop = slack > 0 ? DROP : NEVER_DROP;
  const firstOf = (row: number): number => Math.max(0, row + Math.min(0, m - n) - slack);
  const lastOf = (row: number): number => Math.min(m, row + Math.max(0, m - n) + slack);
  const moves = new Uint8Array(n * width);
  // The cost of all that is left, from each cell of this row and of the next.
  let [rest, restBelow] = [new Float64Array(m + 2).fill(Infinity), new Float64Array(m + 2).fill(Infinity)];
  restBelow.fill(0, firstOf(n), m + 1);
  for (let row = n - 1; row >= 0; row--) {
    const [first, last] = [firstOf(row), lastOf(row)];
    rest[last + 1] = Infinity;
    for (let column = last; column >= first; column--) {
      const paired = column < m ? restBelow[column + 1] + cost(i + row, j + column) : Infinity;
      const [withoutFirst, withoutSecond] = [restBelow[column] + drop, rest[column + 1]];
      const least = (rest[column] = Math.min(paired, withoutFirst, withoutSecond));
      if (paired <= least + 1e-9) continue;
      moves[row * width + column - first] = withoutSecond === least ? Move.SkipSecond : Move.SkipFirst;
    }
    [rest, restBelow] = [restBelow, rest];
  }
  for (let row = 0, column = 0; row < n && column < m;) {
    const move = moves[row * width + column - firstOf(row)];
    if (move === Move.Pair) partners[i + row] = j + column;
    if (move !== Move.SkipSecond) row++;
    if (move !== Move.SkipFirst) column++;
  }
}

/** The cheapest alignment in which the longer list's surplus is one block. */
function alignAroundOneGap({ i, j, n, m }: Piece, cost: Cost, partners: Partners): void {
  const pairs = Math.min(n, m);
  const [lateI, lateJ] = [i + n - pairs, j + m - pairs];
  let [gapAt, least] = [pairs, 0];
  for (let at = pairs - 1, change = 0; at >= 0 && n !== m; at--) {
    change += cost(lateI + at, lateJ + at) - cost(i + at, j + at);
    if (change < least - 1e-9) [gapAt, least] = [at, change];
  }
  for (let at = 0; at < pairs; at++) partners[(at < gapAt ? i : lateI) + at] = (at < gapAt ? j : lateJ) + at;
}

function alignPiece(piece: Piece, cost: Cost, slack: number, partners: Partners): void {
  const { n, m } = piece;
  const width = Math.min(m, Math.abs(m - n) + 2 * slack) + 1;
  if (width > 1 && n * width <= maxCells(n + m)) alignExactly(piece, cost, slack, width, partners);
  else alignAroundOneGap(piece, cost, partners);
}

/**
 * Cuts two long lists where a dozen items in a row fit closely. After a miss it goes twice as far and looks twice as
 * wide, so it crosses an inserted block of any size in linear time.
 */
function cutWhereTheyFit(n: number, m: number, cost: Cost): Piece[] {
  const pieces: Piece[] = [];
  let [i, j] = [0, 0];
  const cutAt = (nextI: number, nextJ: number): void => {
    pieces.push({ i, j, n: nextI - i, m: nextJ - j });
    [i, j] = [nextI, nextJ];
  };
  const fits = (atI: number, atJ: number): boolean => {
    if (atJ < j || atJ + WINDOW > m) return false;
    let left = WINDOW * CLOSE_FIT;
    for (let step = 0; step < WINDOW && left > 0; step++) left -= cost(atI + step, atJ + step);
    return left > 0;
  };
  for (let stride = STRIDE; i + stride + WINDOW <= n;) {
    let shift = 0;
    while (shift <= 4 * stride && !fits(i + stride, j + stride + shift)) shift = shift > 0 ? -shift : 1 - shift;
    if (shift > 4 * stride) {
      stride *= 2;
      continue;
    }
    const [foundI, foundJ] = [i + stride, j + stride + shift];
    let back = 0;
    const maxBack = stride > STRIDE ? Math.min(stride, foundJ - j) : 0;
    while (back < maxBack && fits(foundI - back - 1, foundJ - back - 1)) back++;
    if (back > 0) cutAt(foundI - back, foundJ - back);
    cutAt(foundI, foundJ);
    stride = STRIDE;
  }
  cutAt(n, m);
  return pieces;
}

/**
 * Pairs the items of two lists without changing their order, in linear time. All of the shorter list is paired, unless
 * `mayDrop` and leaving some of it out fits at least twice as well: a smaller gain can be had from mere noise.
 */
export function alignInOrder(n: number, m: number, rawCost: Cost, mayDrop: boolean): Partners {
  // Costs above 0.4 are flattened to stay under `DROP`: however much a call changed, pairing it beats dropping it.
  const cost: Cost = (i, j) => {
    const raw = rawCost(i, j);
    return Math.min(raw, 0.4 + (raw - 0.4) / 50);
  };
  const attempt = (pieces: Piece[], slack: number): { partners: Partners; drops: number; total: number } => {
    const partners = new Int32Array(n).fill(UNPAIRED);
    for (const piece of pieces) alignPiece(piece, cost, slack, partners);
    let [drops, total] = [Math.min(n, m), 0];
    partners.forEach((j, i) => {
      if (j === UNPAIRED) return;
      drops--;
      total += cost(i, j);
    });
    return { partners, drops, total: total + drops * DROP };
  };

  const whole = [{ i: 0, j: 0, n, m }];
  const plain = attempt(whole, 0);
  const isLong = Math.min(n, m) > SHORT;
  const couldDrop = mayDrop && plain.total > 2 * DROP;
  if (!couldDrop && (!isLong || n === m || plain.total === 0)) return plain.partners;
  const edited = attempt(isLong ? cutWhereTheyFit(n, m, cost) : whole, couldDrop ? SLACK : 0);
  const isBetter = edited.drops === 0 ? edited.total < plain.total : mayDrop && edited.total < plain.total / 2;
  return (isBetter ? edited : plain).partners;
}
