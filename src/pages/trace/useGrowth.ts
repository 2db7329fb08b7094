import { useEffect, useEffectEvent, useState } from 'react';
import { useArrivals } from '../../store/useArrivals';
import type { TraceState } from '../../store/useTrace';

/** A trace is loaded whole each time, so a large one is loaded less often. */
const ITEMS_PER_MS_OF_PAUSE = 20;

/** Refreshes a trace from the receiver when it has more spans or logs, or opens it when its first ones arrive. */
export function useGrowth(traceId: string, { trace, loading, reload }: TraceState): void {
  const arrived = useArrivals(traceId);
  const [askedFor, setAskedFor] = useState(0);
  const shown = trace?.table.count ?? 0;
  const isBehind = !loading && arrived > shown && arrived !== askedFor && !trace?.files.length;
  const catchUp = useEffectEvent(() => {
    setAskedFor(arrived);
    reload();
  });
  const pause = Math.max(shown, askedFor) / ITEMS_PER_MS_OF_PAUSE;
  useEffect(() => {
    if (!isBehind) return;
    const timer = setTimeout(() => catchUp(), pause);
    return () => clearTimeout(timer);
  }, [isBehind, pause]);
}
