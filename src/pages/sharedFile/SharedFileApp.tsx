import type { ReactElement } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import type { About } from '../../sharing/share';
import { traceIdInUrl, traceUrl } from '../../store/pageUrls';
import { sameTrace } from '../../trace/ids';
import type { TraceOverview } from '../../trace/overview';
import { formatDuration } from '../../trace/time';
import { plural } from '../../trace/wording';
import { Failed } from '../../ui/Status';
import { Brand } from '../shell/Brand';
import { Notices } from '../shell/Notices';
import '../shell/shell.css';
import { ThemeSwitch } from '../shell/ThemeSwitch';
import { useAppliedTheme } from '../shell/useAppliedTheme';
import { CrashGuard } from '../status/CrashGuard';
import TracePage from '../trace/TracePage';
import './sharedFile.css';

function TracePicker({ traces, shown }: { traces: TraceOverview[]; shown?: TraceOverview }): ReactElement {
  const navigate = useNavigate();
  return (
    <select
      className="field"
      aria-label="Trace"
      value={shown?.traceId ?? ''}
      onChange={({ target }) => void navigate(traceUrl(target.value))}
    >
      {!shown && <option value="">{plural(traces.length, 'trace')}</option>}
      {traces.map(({ traceId, name, duration, errors }, at) => (
        <option key={traceId} value={traceId}>
          {`${at + 1} of ${traces.length}: ${name}, ${formatDuration(duration)}`}
          {errors > 0 && `, ${plural(errors, 'error')}`}
        </option>
      ))}
    </select>
  );
}

/** The trace page alone, under the file's note. */
export function SharedFileApp({ about, traces }: { about: About; traces: TraceOverview[] }): ReactElement {
  useAppliedTheme();
  const { pathname } = useLocation();
  const askedId = traceIdInUrl(pathname) ?? '';
  const shown = traces.find(({ traceId }) => sameTrace(traceId, askedId));
  const toFirst = (
    <Link className="button" to={traceUrl(traces[0].traceId)}>
      Open the shared trace
    </Link>
  );
  return (
    <div className="app">
      <header className="shared-file-bar">
        <span className="brand">
          <Brand />
        </span>
        <span className="chip">Shared file</span>
        {about.isRedacted && (
          <span className="chip accent" title="Values were replaced by placeholders. Equal values have the same one.">
            Redacted
          </span>
        )}
        {traces.length > 1 && <TracePicker traces={traces} shown={shown} />}
        <span className="spacer" />
        <ThemeSwitch />
      </header>
      {about.note && (
        <aside className="shared-file-note" aria-label="Note" tabIndex={0}>
          {about.note}
        </aside>
      )}
      <main className="page">
        <CrashGuard resetKey={pathname}>
          {shown ? <TracePage /> : <Failed heading="h1" title="That trace is not in this file" actions={toFirst} />}
        </CrashGuard>
      </main>
      <Notices />
    </div>
  );
}
