import { useMemo } from 'react';
import type { RowIndex } from '../../analysis/compare/pairRows';
import { markAncestors, Match, scopeBounds, type Scope } from '../../analysis/layout/rows';
import { TimeScale } from '../../analysis/layout/timeScale';
import { pushParams, useParam } from '../../store/urlParams';
import { spanOfParam } from '../../trace/spanParam';
import { endOf, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds, TimeRange } from '../../trace/time';
import { colorsAmong } from '../../ui/colors';
import { type TraceView } from '../trace/context';
import { viewActions } from '../trace/viewActions';
import { rangeOfParam } from '../trace/viewParams';
import { SIDES, type Side } from './address';
import type { ComparisonView } from './context';

const MIN_LENGTH: Nanoseconds = 10;

export const shifted = ({ start, end }: TimeRange, by: Nanoseconds): TimeRange => ({
  start: start + by,
  end: end + by,
});

/** A service has one color on both sides. */
export const serviceColors =
  (table: SpanTable, merged: SpanTable) =>
  (span: SpanIndex): string =>
    colorsAmong(merged.services)(serviceOf(table, span));

function extentOfSide(table: SpanTable, spans: Int32Array): TimeRange {
  let [start, end] = [Infinity, -Infinity];
  for (const span of spans) {
    if (span !== NO_SPAN) [start, end] = [Math.min(start, table.start[span]), Math.max(end, endOf(table, span))];
  }
  return start > end ? { start: 0, end: 0 } : { start, end };
}

/** Each side's axis begins where its part in focus does, and both are as long as the longer part. */
function useExtents({ rows, merged, traces }: ComparisonView, root: RowIndex): Record<Side, TimeRange> {
  return useMemo(() => {
    const bounds = scopeBounds(merged, { root });
    const own = SIDES.map((side) => extentOfSide(traces[side].table, rows[side].span.subarray(...bounds)));
    const length = Math.max(MIN_LENGTH, ...own.map(({ start, end }) => end - start));
    const [a, b] = own.map(({ start }) => ({ start, end: start + length }));
    return { a, b };
  }, [rows, merged, traces, root]);
}

/** The comparison as the trace page's parts expect it. The URL's `range` is in the time of B. */
export function useMergedView(comparison: ComparisonView): { view: TraceView; scales: Record<Side, TimeScale> } {
  const { rows, merged, traces } = comparison;
  const [focus, range, onlyChanged] = [useParam('focus'), useParam('range'), useParam('changed') === '1'];
  const root = useMemo(() => spanOfParam(merged, focus), [merged, focus]);
  const changed = useMemo(() => {
    const flagged = onlyChanged && rows.flags.map((flags) => (flags ? Match.Match : Match.Hidden));
    return flagged ? markAncestors(merged, flagged) : null;
  }, [rows, merged, onlyChanged]);

  const view = useMemo((): TraceView => {
    const scope: Scope = { root, matches: changed };
    const actions = viewActions(merged, { root, matches: null });
    const depth = merged.depth.reduce((deepest, one) => Math.max(deepest, one), 0) + 1;
    return {
      ...actions,
      trace: { ...traces.b, table: merged, overview: { ...traces.b.overview, depth } },
      scope,
      colorOf: serviceColors(merged, merged),
      showSpan(row) {
        if (changed && !changed[row]) pushParams({ changed: '' });
        actions.showSpan(row);
      },
    };
  }, [merged, traces, root, changed]);

  const extents = useExtents(comparison, root);
  const scales = useMemo(() => {
    const shown = rangeOfParam(range, extents.b);
    const inA = shifted(shown, extents.a.start - extents.b.start);
    return { a: new TimeScale(extents.a, inA), b: new TimeScale(extents.b, shown) };
  }, [extents, range]);
  return { view, scales };
}
