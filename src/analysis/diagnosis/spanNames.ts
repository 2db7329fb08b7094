import { unpackId } from '../../trace/ids';
import { spanParam } from '../../trace/spanParam';
import { Flag, hasFlag, type SpanIndex, type SpanTable } from '../../trace/table';

const USUAL_DIGITS = 16;

/** A list of spans as the trace page's URL names them. Few are ever asked for, so ordinary IDs stay numbers until then. */
export class SpanNames {
  private readonly high: number[] = [];
  private readonly low: number[] = [];
  private readonly unusual = new Map<number, string>();

  add(table: SpanTable, span: SpanIndex): void {
    if (table.idDigits[span] !== USUAL_DIGITS || hasFlag(table, span, Flag.RepeatedId | Flag.SharedId)) {
      this.unusual.set(this.high.length, spanParam(table, span));
    }
    this.high.push(table.idHigh[span]);
    this.low.push(table.idLow[span]);
  }

  at(position: number): string {
    return this.unusual.get(position) ?? unpackId(this.high[position], this.low[position], USUAL_DIGITS);
  }
}
