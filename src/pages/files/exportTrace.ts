import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { showNotice } from '../../store/notices';
import type { AppDispatch } from '../../store/store';
import { download } from '../../ui/download';
import { formatBytes } from '../../ui/format';
import { runJob } from '../../worker/client';
import type { ExportFormat } from '../../worker/exportJobs';
import { toFailure, type Progress } from '../../worker/protocol';
import type { OpenedTrace } from '../../worker/traceJobs';
import { WorkPanel } from './WorkPanel';

const FORMAT_NAMES: Record<ExportFormat, string> = { jaeger: 'Jaeger JSON', otlp: 'OTLP JSON' };

/** Downloads the trace as it was recorded. It shows its own progress and failure, and never rejects. */
export async function saveTrace(dispatch: AppDispatch, trace: OpenedTrace, format: ExportFormat): Promise<void> {
  const controller = new AbortController();
  // A root of its own, since the export outlives the menu, and even the page, that started it.
  const host = document.body.appendChild(document.createElement('div'));
  const panel = createRoot(host);
  const onProgress = (progress?: Progress): void =>
    panel.render(
      createElement(WorkPanel, {
        title: `Exporting as ${FORMAT_NAMES[format]}`,
        detail: progress ? formatBytes(progress.done) : '',
        progress,
        onCancel: () => controller.abort(),
      }),
    );
  onProgress();
  try {
    const options = { signal: controller.signal, onProgress };
    const blob = await runJob('exportTrace', { handle: trace.handle, format }, options);
    download(`trace-${trace.table.traceId.replace(/[^\w-]/g, '_').slice(0, 64)}.${format}.json`, blob);
  } catch (error) {
    const { reason, message } = toFailure(error);
    if (reason !== 'cancelled') dispatch(showNotice({ kind: 'error', text: `The export failed. ${message}` }));
  } finally {
    panel.unmount();
    host.remove();
  }
}
