import { Download } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { useAppDispatch } from '../../store/hooks';
import { showNotice } from '../../store/notices';
import { formatCount, plural } from '../../trace/wording';
import { download } from '../../ui/download';
import { runJob } from '../../worker/client';
import { toFailure, type Progress } from '../../worker/protocol';

export function DownloadButton({ rows }: { rows: readonly { traceId: string }[] }): ReactElement {
  const dispatch = useAppDispatch();
  const [progress, setProgress] = useState<Progress>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  async function start(): Promise<void> {
    const { signal } = (running.current = new AbortController());
    const traceIds = rows.map(({ traceId }) => traceId);
    setProgress({ done: 0, total: traceIds.length });
    try {
      const { file, notices } = await runJob('bundleTraces', traceIds, { signal, onProgress: setProgress });
      download(`traces-${Date.now()}.json`, file);
      for (const text of notices) dispatch(showNotice({ kind: 'warning', text }));
    } catch (error) {
      if (!signal.aborted)
        dispatch(showNotice({ kind: 'error', text: `Nothing was downloaded. ${toFailure(error).message}` }));
    }
    setProgress(undefined);
  }

  return progress ? (
    <button className="button numeric" onClick={() => running.current?.abort()}>
      Cancel download ({formatCount(progress.done)} of {formatCount(progress.total ?? 0)})
    </button>
  ) : (
    <button
      className="button quiet"
      title={`Download ${plural(rows.length, 'trace')} as Jaeger JSON`}
      disabled={rows.length === 0}
      onClick={() => void start()}
    >
      <Download />
      Download
    </button>
  );
}
