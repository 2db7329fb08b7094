import { isSharedFile, pageRoot } from '../../../store/environment';
import { currentSearch, currentEntry } from '../../../store/history';
import { showNotice } from '../../../store/notices';
import type { AppDispatch } from '../../../store/store';
import { copyText } from '../../../ui/CopyButton';
import { runJob } from '../../../worker/client';
import type { ShareRequest } from '../../../worker/exportJobs';
import { toFailure } from '../../../worker/protocol';

/** A shared file's address is a path on this machine, which is of no use to others. */
function linkToView(): string | undefined {
  if (isSharedFile) return undefined;
  const url = new URL(currentEntry().location.pathname, pageRoot);
  url.search = currentSearch();
  return url.href;
}

/** Shows success or failure as a notice, and never rejects. */
export async function copyMarkdown(dispatch: AppDispatch, request: ShareRequest): Promise<void> {
  try {
    const markdown = await runJob('shareMarkdown', { ...request, link: linkToView() });
    if (!(await copyText(markdown))) throw new Error('The browser refused. Try again.');
    dispatch(showNotice({ kind: 'info', text: 'Copied as Markdown.' }));
  } catch (error) {
    dispatch(showNotice({ kind: 'error', text: `Nothing was copied. ${toFailure(error).message}` }));
  }
}
