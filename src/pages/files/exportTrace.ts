import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { EXPORT_FORMATS, type ExportFormat } from '../../sharing/exportFormats';
import { showNotice } from '../../store/notices';
import { loadViewer } from '../../store/sharedFile';
import type { AppDispatch } from '../../store/store';
import { download } from '../../ui/download';
import { formatBytes } from '../../ui/format';
import { runJob } from '../../worker/client';
import type { ShareRequest } from '../../worker/exportJobs';
import { toFailure, type Progress } from '../../worker/protocol';
import { WorkPanel } from './WorkPanel';

/** Downloads a trace. It shows its own progress and failure, and never rejects. */
export async function saveTrace(dispatch: AppDispatch, request: ShareRequest, format: ExportFormat): Promise<void> {
  const controller = new AbortController();
  // A root of its own, since the export outlives the menu, and even the page, that started it.
  const host = document.body.appendChild(document.createElement('div'));
  const panel = createRoot(host);
  const onProgress = (progress?: Progress): void =>
    panel.render(
      createElement(WorkPanel, {
        title: `Exporting as ${EXPORT_FORMATS[format].name}`,
        detail: progress?.total === null ? formatBytes(progress.done) : '',
        progress,
        onCancel: () => controller.abort(),
      }),
    );
  onProgress();
  try {
    const options = { signal: controller.signal, onProgress };
    const target = format === 'html' ? { format, viewer: await loadViewer(controller.signal) } : { format };
    const { name, content } = await runJob('exportTrace', { ...request, target }, options);
    download(name, content);
  } catch (error) {
    const { reason, message } = toFailure(error);
    if (reason !== 'cancelled') dispatch(showNotice({ kind: 'error', text: `The export failed. ${message}` }));
  } finally {
    panel.unmount();
    host.remove();
  }
}
