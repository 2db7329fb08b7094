import type { Pace } from '../analysis/common/pacing';
import type { Trace } from '../trace/buildTrace';
import { redactTraces, type Redaction } from './redaction/redactTraces';
import { redactView } from './redaction/view';
import type { Share, SharedView } from './share';

/** Completes a share. The slow part is done by then, so it can be called for each edit of the note. */
export type PreparedShare = (note?: string, view?: SharedView) => Share;

const NO_VIEW: SharedView = { params: {} };

/** The one way by which traces, a note and a view get into a `Share`, so that none of them misses a redaction. */
export async function prepareShare(
  traces: readonly Trace[],
  redaction?: Redaction,
  pace?: Pace,
): Promise<PreparedShare> {
  if (!redaction) return (note = '', view = NO_VIEW) => ({ traces, note: note.trim(), view, isRedacted: false });
  const redacted = await redactTraces(traces, redaction, pace);
  return (note = '', view = NO_VIEW) => ({
    traces: redacted.traces,
    note: redacted.redactNote(note.trim()),
    view: redactView(view, traces[0].table, redacted.traces[0].table),
    isRedacted: true,
  });
}
