import { useEffect, useEffectEvent, useRef, useState, type ReactElement } from 'react';
import { useLocation, useNavigate } from 'react-router';
import { useAppDispatch } from '../../store/hooks';
import { traceIdOfPath, tracePath } from '../../store/paths';
import { useTrace } from '../../store/useTrace';
import { sameTrace } from '../../trace/ids';
import { plural } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import type { OpenOutcome } from '../../worker/files/fileJobs';
import type { Progress } from '../../worker/protocol';
import { openFiles } from './openFiles';
import { WorkPanel } from './WorkPanel';

interface Props {
  files: File[];
  onDone: () => void;
}

/** Opens a batch of files, and then goes to their one trace or to the list. */
export default function FileOpener({ files, onDone }: Props): ReactElement {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const { pathname, search } = useLocation();
  const shownId = traceIdOfPath(pathname);
  const shown = useTrace(shownId);
  const [progress, setProgress] = useState<Progress>();
  const running = useRef<AbortController>(undefined);

  const finish = useEffectEvent((outcome: OpenOutcome | undefined) => {
    onDone();
    setProgress(undefined);
    if (!outcome?.fileIds.length) return;
    const { onlyTraceId } = outcome;
    if (onlyTraceId === undefined) void navigate('/search', { replace: pathname + search === '/search' });
    // The file may add spans to the trace on screen.
    else if (shownId !== null && sameTrace(shownId, onlyTraceId)) shown.reload();
    else void navigate(tracePath(onlyTraceId));
  });

  useEffect(() => {
    const controller = (running.current = new AbortController());
    let isCurrent = true;
    const options = { signal: controller.signal, onProgress: setProgress };
    void openFiles(dispatch, files, options).then((outcome) => isCurrent && finish(outcome));
    return () => {
      isCurrent = false;
      controller.abort();
    };
  }, [dispatch, files]);

  return (
    <WorkPanel
      title={`Opening ${files.length === 1 ? files[0].name : plural(files.length, 'file')}`}
      progress={progress}
      detail={formatBytes(files.reduce((sum, { size }) => sum + size, 0))}
      onCancel={() => running.current?.abort()}
    />
  );
}
