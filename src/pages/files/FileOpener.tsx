import type { ReactElement } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { useAppDispatch } from '../../store/hooks';
import { traceIdInUrl, traceUrl } from '../../store/pageUrls';
import { reloadTraces, useTrace } from '../../store/useTrace';
import { sameTrace } from '../../trace/ids';
import type { OpenOutcome } from '../../worker/files/fileJobs';
import type { FileBatch } from './FileIntake';
import { fileTaker } from './fileTaker';
import { Opening } from './Opening';

/** Opens a batch of files. Unless the page takes them, it then goes to their one trace or to the list. */
export default function FileOpener({ files, target, onDone }: FileBatch & { onDone: () => void }): ReactElement {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const { pathname, search } = useLocation();
  const shownId = traceIdInUrl(pathname);
  const shown = useTrace(shownId);

  function finish(outcome: OpenOutcome | undefined): void {
    onDone();
    if (!outcome?.fileIds.length) return;
    const [taker, traceIds] = [fileTaker(), outcome.fewTraceIds];
    // Logs join what is on screen.
    if (outcome.traceFileIds.length === 0) return reloadTraces(dispatch);
    if (taker) taker.take(outcome, target);
    else if (traceIds.length !== 1) void navigate('/search', { replace: pathname + search === '/search' });
    // The file may add spans to the trace on screen.
    else if (shownId !== null && sameTrace(shownId, traceIds[0])) shown.reload();
    else void navigate(traceUrl(traceIds[0]));
  }
  return <Opening files={files} onDone={finish} />;
}
