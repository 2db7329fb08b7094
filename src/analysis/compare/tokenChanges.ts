import type { Trace } from '../../trace/buildTrace';
import { hasAgentSpans } from '../../trace/agentMarks';
import { findRun, spanTokens } from '../agents/run';
import { addTokens, NO_TOKENS, type Tokens } from '../agents/tokens';
import type { Pace } from '../common/pacing';
import { RowFlag, type PairRows, type RowIndex, type RowSide } from './pairRows';

/** One trace's tokens in each row and the rows below it. Those of the whole trace are under `NO_ROW`. */
export type RowTokens = Map<RowIndex, Tokens>;

/** B minus A, so any field may be negative. */
export function tokenChange(a: Tokens = NO_TOKENS, b: Tokens = NO_TOKENS): Tokens {
  const change = { ...b };
  for (const field of Object.keys(change) as (keyof Tokens)[]) change[field] -= a[field];
  return change;
}

async function ownTokens(trace: Trace, { rowOf }: RowSide, pace: Pace): Promise<RowTokens> {
  const bySpan = hasAgentSpans(trace.table) ? spanTokens(await findRun(trace, pace)) : [];
  return new Map(Array.from(bySpan, ([span, tokens]) => [rowOf[span], tokens]));
}

function summedUp({ count, parent }: PairRows, own: RowTokens): RowTokens {
  const sums = new Map(own);
  for (let row = count - 1; row >= 0 && own.size > 0; row--) {
    if (sums.has(row)) sums.set(parent[row], addTokens(sums.get(parent[row]) ?? null, sums.get(row)!)!);
  }
  return sums;
}

/** Each token counts once, however many spans report it. It also sets `OtherTokens` on the rows. */
export async function compareTokens(
  rows: PairRows,
  a: Trace,
  b: Trace,
  pace: Pace,
): Promise<{ a: RowTokens; b: RowTokens }> {
  const [inA, inB] = [await ownTokens(a, rows.a, pace), await ownTokens(b, rows.b, pace)];
  for (const row of inA.size > 0 && inB.size > 0 ? [...inA.keys(), ...inB.keys()] : []) {
    if (Object.values(tokenChange(inA.get(row), inB.get(row))).some(Boolean)) rows.flags[row] |= RowFlag.OtherTokens;
  }
  return { a: summedUp(rows, inA), b: summedUp(rows, inB) };
}
