import type { ReactElement } from 'react';
import { Link, useLocation } from 'react-router';
import { traceIdOfPath } from '../../store/paths';
import { useTrace } from '../../store/useTrace';
import { formatBytes } from '../../ui/format';
import { Failed, Waiting } from '../../ui/Status';

const FAILURE_TITLES: Record<string, string> = {
  'not-found': 'Trace not found',
  unreachable: 'The server cannot be reached',
  unauthorized: 'The server refused access',
  html: 'The server sent an HTML page instead of JSON',
  'cut-short': 'The reply was cut short',
  cancelled: 'Loading was cancelled',
};

export default function TracePage(): ReactElement {
  const traceId = traceIdOfPath(useLocation().pathname) ?? '';
  const { trace, progress, failure, reload, cancel } = useTrace(traceId);
  if (trace) return <h1>{trace.overview.name}</h1>;
  if (!failure)
    return <Waiting title="Loading the trace" {...{ progress }} formatAmount={formatBytes} onCancel={cancel} />;
  const toSearch = (
    <Link className="button" to="/search">
      Go to search
    </Link>
  );
  return (
    <Failed
      title={FAILURE_TITLES[failure.reason] ?? 'The trace could not be loaded'}
      onRetry={reload}
      actions={toSearch}
    >
      {failure.reason !== 'cancelled' && failure.message}
    </Failed>
  );
}
