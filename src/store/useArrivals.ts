import { useEffect, useState } from 'react';
import { arrivalsUrl } from '../sources/urls';
import { capabilities, sourceAddress } from './source';

/**
 * Under `spoor serve --receive`, a number that changes when spans arrive: how many spans and logs one trace has, or with an empty ID a
 * count for all traces. Zero until it is known, and under any other server.
 */
export function useArrivals(traceId: string): number {
  const [arrivals, setArrivals] = useState(0);
  useEffect(() => {
    if (!capabilities.isLive) return;
    const url = arrivalsUrl(sourceAddress, traceId);
    let events: EventSource | undefined;
    // A browser has only six connections to a server, so tabs in the background give theirs up.
    const listenIfVisible = (): void => {
      events?.close();
      events = document.hidden ? undefined : new EventSource(url);
      events?.addEventListener('message', ({ data }) => setArrivals(Number(data)));
    };
    listenIfVisible();
    document.addEventListener('visibilitychange', listenIfVisible);
    return () => {
      document.removeEventListener('visibilitychange', listenIfVisible);
      events?.close();
    };
  }, [traceId]);
  return arrivals;
}
