import viewerPath from 'virtual:viewer-path';
import { partId } from '../formats/html/sharedFile';
import type { Viewer } from '../sharing/share';
import { isSharedFile, pageRoot } from './environment';

/** Reads a part of the shared HTML file that this page was opened from. */
export const partText = (name: Parameters<typeof partId>[0]): string =>
  document.getElementById(partId(name))?.textContent ?? '';

/** For writing an HTML file. A shared file passes on its own. */
export async function loadViewer(signal: AbortSignal): Promise<Viewer> {
  if (isSharedFile) {
    const policy = document.querySelector<HTMLMetaElement>('meta[http-equiv="Content-Security-Policy"]')!.content;
    return { policy, loader: partText('loader'), code: partText('viewer') };
  }
  try {
    const response = await fetch(pageRoot + viewerPath, { signal });
    const viewer = (await response.json()) as Viewer;
    if (response.ok && viewer.code) return viewer;
  } catch {
    signal.throwIfAborted();
  }
  throw new Error('The viewer for the file could not be loaded. The server may be down, or Spoor was updated: reload.');
}
