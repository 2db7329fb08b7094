import { findSpanById, Flag, hasFlag, NO_SPAN, spanIdOf, type SpanIndex, type SpanTable } from './table';

/** Names a span in a URL: its ID, with `~2` for the second span of a repeated ID. */
export function spanParam(table: SpanTable, span: SpanIndex): string {
  const id = spanIdOf(table, span);
  let occurrence = 1;
  let other = hasFlag(table, span, Flag.RepeatedId | Flag.SharedId) ? findSpanById(table, id) : span;
  for (; other !== NO_SPAN && other < span; other = findSpanById(table, id, other + 1)) occurrence++;
  return occurrence > 1 || id === '' || /~\d+$/.test(id) ? `${id}~${occurrence}` : id;
}

export function spanOfParam(table: SpanTable, param: string | undefined): SpanIndex {
  if (!param) return NO_SPAN;
  const [, id, occurrence = '1'] = /^(.*?)(?:~(\d+))?$/s.exec(param)!;
  let span = findSpanById(table, id);
  for (let left = Number(occurrence) - 1; left > 0 && span !== NO_SPAN; left--)
    span = findSpanById(table, id, span + 1);
  return span;
}
