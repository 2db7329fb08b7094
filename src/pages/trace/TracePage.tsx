import { memo, useCallback, useEffect, useMemo, type ReactElement } from 'react';
import { useLocation } from 'react-router';
import { useAppDispatch } from '../../store/hooks';
import { showNotice } from '../../store/notices';
import { withoutEmpty } from '../../store/paramValues';
import { traceIdInUrl, traceUrl } from '../../store/pageUrls';
import { currentParams } from '../../store/urlParams';
import { useTrace } from '../../store/useTrace';
import { sameTrace, traceKey } from '../../trace/ids';
import { formatBytes } from '../../ui/format';
import { Failed, Waiting } from '../../ui/Status';
import { GoToSearch } from '../status/GoToSearch';
import { FilterGate } from './query/FilterGate';
import { TraceScreen, type TraceScreenProps } from './TraceScreen';
import { useClockCorrection } from './useClockCorrection';
import { useGrowth } from './useGrowth';
import { useOpenView } from './useOpenView';
import { useRowStateAcross } from './useRowStateAcross';

const FAILURE_TITLES: Record<string, string> = {
  'not-found': 'Trace not found',
  unreachable: 'The server cannot be reached',
  unauthorized: 'The server refused access',
  html: 'The server sent an HTML page instead of JSON',
  'cut-short': 'The reply was cut short',
  cancelled: 'Loading was canceled',
};

function OpenTrace({ trace, source, askedId }: TraceScreenProps & { askedId: string }): ReactElement | null {
  // A store may know a trace by another ID than its spans have, such as its lower half. Only that one loads it again.
  const traceId = sameTrace(trace.table.traceId, askedId) ? trace.table.traceId : askedId;
  const usualRoute = useCallback(() => traceUrl(traceId, withoutEmpty(currentParams())), [traceId]);
  const ready = useOpenView(traceKey(traceId), usualRoute);
  useRowStateAcross(trace.table);
  const corrected = useClockCorrection(trace);
  // Each write to the address bar renders this component, and need not render the screen.
  const screen = useMemo(
    () => (
      <FilterGate trace={corrected}>
        <TraceScreen trace={corrected} source={source} />
      </FilterGate>
    ),
    [corrected, source],
  );
  return ready ? screen : null;
}

const TraceLoader = memo(function TraceLoader({ traceId }: { traceId: string }): ReactElement {
  const dispatch = useAppDispatch();
  const source = useTrace(traceId);
  useGrowth(traceId, source);
  const { trace, progress, failure, reload, cancel } = source;
  const refreshFailure = trace && failure?.reason !== 'cancelled' ? failure : undefined;
  useEffect(() => {
    if (refreshFailure) dispatch(showNotice({ kind: 'error', text: `Refresh failed. ${refreshFailure.message}` }));
  }, [dispatch, refreshFailure]);

  if (trace) return <OpenTrace trace={trace} source={source} askedId={traceId} />;
  if (!failure)
    return <Waiting title="Loading the trace" progress={progress} formatAmount={formatBytes} onCancel={cancel} />;
  return (
    <Failed
      heading="h1"
      title={FAILURE_TITLES[failure.reason] ?? 'The trace could not be loaded'}
      onRetry={reload}
      actions={<GoToSearch />}
    >
      {failure.reason !== 'cancelled' && failure.message}
    </Failed>
  );
});

export default function TracePage(): ReactElement {
  const traceId = traceIdInUrl(useLocation().pathname) ?? '';
  return <TraceLoader key={traceKey(traceId)} traceId={traceId} />;
}
