import { EyeOff, X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { Match, scopeBounds, type Scope } from '../../../analysis/layout/rows';
import { pushParams } from '../../../store/urlParams';
import type { SpanTable } from '../../../trace/table';
import { formatCount, plural } from '../../../trace/wording';
import { ProgressBar } from '../../../ui/Status';
import { useTraceView } from '../context';
import { useFilter } from './filterState';

function countText(table: SpanTable, scope: Scope, hasQuery: boolean): ReactNode {
  const { matches, root } = scope;
  if (!matches) return '';
  const [from, to] = scopeBounds(table, scope);
  let [matching, hidden] = [0, 0];
  for (let span = from; span < to; span++) {
    if (matches[span] === Match.Match) matching++;
    // The span in focus keeps its row.
    else if (matches[span] === Match.Hidden && span !== root) hidden++;
  }
  if (!hasQuery) return `${plural(hidden, 'span')} hidden`;
  return (
    <>
      {plural(matching, 'match', 'matches')}
      <span>, {formatCount(hidden)} hidden</span>
    </>
  );
}

function HiddenServices({ services }: { services: string[] }): ReactElement {
  const text = services.length === 1 ? services[0] : plural(services.length, 'service');
  return (
    <button
      className="chip warning hidden-services"
      title={`Hidden, with all spans below them: ${services.slice(0, 50).join(', ')}. Click to show them.`}
      onClick={() => pushParams({ svcFilter: '' })}
    >
      <EyeOff /> <span className="truncate">Hiding {text}</span> <X />
    </button>
  );
}

const QUIET_WAIT_MS = 250;

/** True once a wait has lasted long enough to be worth showing. */
function useLongWait(pending: boolean): boolean {
  const [isLong, setIsLong] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setIsLong(pending), pending ? QUIET_WAIT_MS : 0);
    return () => clearTimeout(timer);
  }, [pending]);
  return pending && isLong;
}

/** How much the filter hides, or how far the work on it has come. */
export function FilterStatus(): ReactElement {
  const { trace, scope } = useTraceView();
  const { applied, job } = useFilter();
  const { progress, failure } = job;
  const isWaiting = useLongWait(job.pending);
  const hasQuery = applied.q !== '';
  const counts = useMemo(() => countText(trace.table, scope, hasQuery), [trace.table, scope, hasQuery]);
  return (
    <>
      <span className="muted numeric filter-counts" role="status" aria-label="Filter result" aria-busy={job.pending}>
        {!isWaiting && !failure && counts}
      </span>
      {isWaiting && (
        <>
          <ProgressBar label="Filtering" progress={progress} />
          <button className="button small" onClick={job.cancel}>
            Cancel
          </button>
        </>
      )}
      {failure && (
        <>
          <span className="chip danger" role="alert" title={failure.message}>
            {failure.reason === 'cancelled' ? 'Canceled' : 'Failed'}: not applied
          </span>
          <button className="button small" onClick={job.retry}>
            Try again
          </button>
        </>
      )}
      {applied.hiddenServices?.length ? <HiddenServices services={applied.hiddenServices} /> : null}
    </>
  );
}
