import { X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { Link } from 'react-router';
import { resultName } from '../../sources/summaries';
import { embed } from '../../store/environment';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { compareUrl } from '../../store/pageUrls';
import { clearTicks, selectSearch, toggleTick } from '../../store/search';
import { traceKey } from '../../trace/ids';
import { formatDuration } from '../../trace/time';
import type { Ticks } from './ResultTable';

/** For `ResultTable`. All tables share the ticks, so traces from several searches and files can be compared. */
export function useTicks(): Ticks | undefined {
  const dispatch = useAppDispatch();
  const ticked = useAppSelector((state) => selectSearch(state).ticked);
  return useMemo(() => {
    const keys = new Set(ticked.map(({ traceId }) => traceKey(traceId)));
    return embed.active ? undefined : { keys, onToggle: (row) => dispatch(toggleTick(row)) };
  }, [dispatch, ticked]);
}

export function ComparisonBar(): ReactElement | null {
  const dispatch = useAppDispatch();
  const ticked = useAppSelector((state) => selectSearch(state).ticked);
  if (ticked.length === 0) return null;
  const ids = ticked.map(({ traceId }) => traceId);
  return (
    <section className="comparison-bar toolbar" aria-label="Traces to compare">
      <div className="comparison-chips">
        {ticked.map((row) => (
          <button
            key={row.traceId}
            className="chip accent"
            title={`Untick ${row.traceId}`}
            onClick={() => dispatch(toggleTick(row))}
          >
            <span className="truncate">{resultName(row)}</span>
            {formatDuration(row.duration)}
            <X />
          </button>
        ))}
      </div>
      <button className="button quiet" onClick={() => dispatch(clearTicks())}>
        Untick all
      </button>
      {ids.length < 2 ? (
        <span className="muted">Tick another to compare</span>
      ) : (
        <Link className="button" to={compareUrl(ids[0], ids[1], ids)}>
          Compare {ids.length} traces
        </Link>
      )}
    </section>
  );
}
