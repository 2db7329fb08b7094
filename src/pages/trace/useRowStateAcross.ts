import { useLayoutEffect, useRef } from 'react';
import { store } from '../../store/store';
import { setRowState } from '../../store/traceView';
import { sameSpans } from '../../trace/sameSpans';
import type { SpanTable } from '../../trace/table';

/** When a refresh brings a new table, points what was collapsed, open or under the cursor at the same spans in it. */
export function useRowStateAcross(table: SpanTable): void {
  const previous = useRef(table);
  useLayoutEffect(() => {
    const old = previous.current;
    previous.current = table;
    if (old === table) return;
    const { collapse, unfolded, inlineDetails, cursor } = store.getState().traceView;
    store.dispatch(
      setRowState({
        collapse: { depth: collapse.depth, flipped: sameSpans(old, collapse.flipped, table) },
        unfolded: sameSpans(old, unfolded, table),
        inlineDetails: sameSpans(old, inlineDetails, table),
        cursor: cursor === null ? null : (sameSpans(old, [cursor], table)[0] ?? null),
        reveal: null,
        headline: null,
      }),
    );
  }, [table]);
}
