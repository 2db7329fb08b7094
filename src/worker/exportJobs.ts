import { findingsOf } from '../analysis/findings/findings';
import { contentsOf, type Contents } from '../sharing/contents';
import { EXPORT_FORMATS } from '../sharing/exportFormats';
import { prepareShare, type PreparedShare } from '../sharing/prepareShare';
import type { Redaction } from '../sharing/redaction/redactTraces';
import type { Share, SharedView } from '../sharing/share';
import { traceMarkdown } from '../sharing/traceMarkdown';
import { writeShare, type Target } from '../sharing/writeShare';
import type { Trace } from '../trace/buildTrace';
import { overviewOf } from '../trace/overview';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

export interface ShareRequest {
  handle: TraceHandle;
  redaction?: Redaction;
  note?: string;
  view?: SharedView;
}

/** The latest redaction of a trace, so that the file is made of the very copy that was previewed. */
const prepared = new WeakMap<Trace, { key: string; share: PreparedShare }>();

async function shareOf({ handle, redaction, note, view }: ShareRequest, job: Job): Promise<Share> {
  const trace = traceOf(handle);
  const key = JSON.stringify({ redaction });
  let known = prepared.get(trace);
  if (known?.key !== key)
    prepared.set(trace, (known = { key, share: await prepareShare([trace], redaction, job.pace) }));
  return known.share(note, view);
}

export async function shareContents(request: ShareRequest, job: Job): Promise<Contents> {
  return contentsOf((await shareOf(request, job)).traces[0], job.pace);
}

export async function sharedNote(request: ShareRequest, job: Job): Promise<string> {
  return (await shareOf(request, job)).note;
}

/** The link leads to the trace as recorded, and may hold a filter's text, so a redaction drops it. */
export async function shareMarkdown({ link, ...request }: ShareRequest & { link?: string }, job: Job): Promise<string> {
  const { traces, note, isRedacted } = await shareOf(request, job);
  const findings = await findingsOf(traces[0], job.pace);
  return traceMarkdown(overviewOf(traces[0].table), findings, { note, link: isRedacted ? undefined : link });
}

/** Text moves into a blob this often, so that the worker never holds the whole file. */
const PIECES_PER_BLOB = 128;

/** Progress counts the characters written, whose total is not known ahead. */
export async function exportTrace(
  { target, ...request }: ShareRequest & { target: Target },
  job: Job,
): Promise<{ name: string; content: Blob }> {
  const share = await shareOf(request, job);
  const blobs: Blob[] = [];
  const pieces: string[] = [];
  let written = 0;
  for await (const piece of writeShare(share, target)) {
    if (pieces.push(piece) === PIECES_PER_BLOB) blobs.push(new Blob(pieces.splice(0)));
    await job.pace((written += piece.length), null);
  }
  const { extension, type } = EXPORT_FORMATS[target.format];
  const id = share.traces[0].table.traceId.replace(/[^\w-]/g, '_').slice(0, 64);
  const name = `trace-${id}${share.isRedacted ? '-redacted' : ''}.${extension}`;
  return { name, content: new Blob([...blobs, ...pieces], { type }) };
}
