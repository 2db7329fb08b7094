import { useEffect, useState } from 'react';
import type { TraceQuery } from '../../sources/query';
import { useAppDispatch } from '../../store/hooks';
import { detailsKey, runChanged, type SearchRun } from '../../store/search';
import { sameTrace } from '../../trace/ids';
import { runJob } from '../../worker/client';
import type { ResultRow } from '../../worker/resultRows';

/** A larger trace is not worth fetching for a row of the table. */
const MAX_SPANS = 1000;
const SCROLLING_PAUSE_MS = 200;

/**
 * Some stores give only summaries, which lack the time per service and the spans that matched. This fetches
 * the small traces among the rows on screen, once each. Give the result to the table as `onRowsInView`.
 */
export function useLateDetails(
  { key, details }: SearchRun,
  query: TraceQuery | undefined,
): (rows: ResultRow[]) => void {
  const dispatch = useAppDispatch();
  const [inView, setInView] = useState<ResultRow[]>([]);
  useEffect(() => {
    const wanted = inView.filter(
      (row) => !row.details && details[detailsKey(row)] === undefined && row.spans > 0 && row.spans <= MAX_SPANS,
    );
    if (!query || wanted.length === 0) return;
    const controller = new AbortController();
    const fetchDetails = async (): Promise<void> => {
      const request = { query, traceIds: wanted.map(({ traceId }) => traceId) };
      // A row whose trace cannot be had keeps its summary. Opening it says why.
      const rows = await runJob('describeResults', request, { signal: controller.signal }).catch(() => []);
      if (controller.signal.aborted) return;
      const detailsOf = (row: ResultRow) =>
        rows.find(({ traceId }) => sameTrace(traceId, row.traceId))?.details ?? null;
      dispatch(
        runChanged({ key, details: Object.fromEntries(wanted.map((row) => [detailsKey(row), detailsOf(row)])) }),
      );
    };
    const timer = setTimeout(() => void fetchDetails(), SCROLLING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [dispatch, key, details, query, inView]);
  return setInView;
}
