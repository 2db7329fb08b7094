import { useEffect, useEffectEvent, useRef, useState, type ReactElement } from 'react';
import type { TraceQuery } from '../../sources/query';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { detailsKey, keyOfRequest, runChanged, selectRun } from '../../store/search';
import { useArrivals } from '../../store/useArrivals';
import { runJob } from '../../worker/client';
import { SearchResults } from './SearchResults';
import { SendingSpans } from './SendingSpans';

/** The least time between two refreshes, and after the user last moved, so that no row slips from under a click. */
const PAUSE_MS = 1000;

/** The receiver's first screen: its newest traces, kept up to date in place. */
export function LatestTraces({ query, params }: { query: TraceQuery; params: URLSearchParams }): ReactElement {
  const dispatch = useAppDispatch();
  const key = keyOfRequest({ query });
  const rows = useAppSelector((state) => selectRun(state, key)?.found?.rows);
  const arrivals = useArrivals('');
  const [refreshedAt, setRefreshedAt] = useState(0);
  const calmFrom = useRef(0);
  const postpone = (): void => void (calmFrom.current = performance.now() + PAUSE_MS);

  const refresh = useEffectEvent(async (signal: AbortSignal) => {
    const began = performance.now();
    // If it fails the list stays, and the next arrival tries again.
    const found = await runJob('search', query, { signal }).catch(() => undefined);
    if (signal.aborted) return;
    if (found) {
      const spansBefore = new Map(rows?.map((row) => [row.traceId, row.spans]));
      const grown = found.rows.filter((row) => spansBefore.get(row.traceId) !== row.spans);
      const details = Object.fromEntries(grown.map((row) => [detailsKey(row), undefined]));
      dispatch(runChanged({ key, found: { ...found, tookMs: performance.now() - began }, details }));
    }
    postpone();
    setRefreshedAt(arrivals);
  });

  const isBehind = rows !== undefined && arrivals !== refreshedAt;
  useEffect(() => {
    if (!isBehind) return;
    const controller = new AbortController();
    let timer: number | undefined;
    const whenCalm = (): void => {
      const wait = calmFrom.current - performance.now();
      if (wait > 0) timer = window.setTimeout(whenCalm, wait);
      else void refresh(controller.signal);
    };
    whenCalm();
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [isBehind, refreshedAt]);

  if (rows?.length === 0) return <SendingSpans />;
  return (
    <div style={{ display: 'contents' }} onPointerMove={postpone} onWheel={postpone} onKeyDown={postpone}>
      <SearchResults runKey={key} params={params} />
    </div>
  );
}
