import { useEffect, useEffectEvent, useRef, useState, type ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { plural } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import type { OpenOutcome } from '../../worker/files/fileJobs';
import type { Progress } from '../../worker/protocol';
import { openFiles } from './openFiles';
import { WorkPanel } from './WorkPanel';

interface OpeningProps {
  files: File[];
  /** Without an outcome if it was canceled or failed whole. */
  onDone: (outcome: OpenOutcome | undefined) => void;
}

/** Opens the files, and shows the progress. Unmounting it cancels. */
export function Opening({ files, onDone }: OpeningProps): ReactElement {
  const dispatch = useAppDispatch();
  const [progress, setProgress] = useState<Progress>();
  const running = useRef<AbortController>(undefined);
  const finish = useEffectEvent((outcome: OpenOutcome | undefined) => {
    setProgress(undefined);
    onDone(outcome);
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
