import { dismissNotice, showNotice, type Notice } from '../../store/notices';
import type { AppDispatch } from '../../store/store';
import { announceFilesChanged } from '../../store/useOpenedFiles';
import { formatCount } from '../../trace/wording';
import { runJob, type JobOptions } from '../../worker/client';
import type { OpenOutcome } from '../../worker/files/fileJobs';
import { toFailure } from '../../worker/protocol';

const MAX_NOTICES = 5;
const MAX_NAMES = 20;
/** Up to this size, files are stored before they are shown, so that even an instant reload finds them. */
const QUICKLY_STORED_BYTES = 2_000_000;
const MAX_STORING_MS = 2000;
/** Copying a large file into storage keeps two cores busy, so it waits for the first paint: two seconds for 400 MB. */
const BYTES_PER_MS_OF_DELAY = 200_000;

const after = (millis: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis));

/** What was said about the last files, which the next ones make stale. */
let said: string[] = [];

/** Each message starts with its file's name. */
function namesIn(messages: string[]): string {
  const names = messages.slice(0, MAX_NAMES).map((message) => message.split(': ')[0]);
  return `${names.join(', ')}${messages.length > MAX_NAMES ? ', …' : '.'} Open one by itself to see the cause.`;
}

function say(dispatch: AppDispatch, kind: Notice['kind'], texts: string[]): void {
  const shown = texts.slice(0, MAX_NOTICES);
  const rest = texts.slice(MAX_NOTICES);
  if (rest.length > 0) shown.push(`And ${formatCount(rest.length)} more: ${namesIn(rest)}`);
  for (const text of shown) dispatch(showNotice({ kind, text }));
  said.push(...shown);
}

async function keep(dispatch: AppDispatch, fileIds: string[]): Promise<void> {
  const refusals = await runJob('keepFiles', fileIds).catch((error: unknown) => [toFailure(error).message]);
  say(dispatch, 'warning', refusals);
  announceFilesChanged();
}

/** Opens and stores the files, and tells the user what went wrong. Undefined if that was canceled or failed whole. */
export async function openFiles(
  dispatch: AppDispatch,
  files: File[],
  options: JobOptions,
): Promise<OpenOutcome | undefined> {
  for (const text of said) dispatch(dismissNotice(text));
  said = [];
  try {
    const outcome = await runJob('openFiles', files, options);
    say(dispatch, 'error', outcome.failures);
    // A trace's page shows its own notices.
    if (outcome.fewTraceIds.length !== 1) say(dispatch, 'warning', outcome.notices);
    const { logReport } = outcome;
    if (logReport) say(dispatch, logReport.hasMatches ? 'info' : 'warning', [logReport.text]);
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    const isQuick = bytes <= QUICKLY_STORED_BYTES;
    const kept = after(isQuick ? 0 : bytes / BYTES_PER_MS_OF_DELAY)
      .then(() => keep(dispatch, outcome.fileIds))
      .then(() => true);
    const isKept = isQuick && (await Promise.race([kept, after(MAX_STORING_MS)]));
    if (!isKept) announceFilesChanged();
    return outcome;
  } catch (error) {
    const { reason, message } = toFailure(error);
    if (reason !== 'cancelled') say(dispatch, 'error', [message]);
    return undefined;
  }
}
