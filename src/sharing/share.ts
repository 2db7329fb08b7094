import type { Collapse } from '../analysis/layout/rows';
import type { Trace } from '../trace/buildTrace';
import type { SpanIndex } from '../trace/table';

/** How the trace page shows a trace. */
export interface SharedView {
  /** The URL's parameters. */
  params: Record<string, string>;
  rows?: { collapse: Collapse; unfolded: SpanIndex[]; inlineDetails: SpanIndex[] };
}

/** What an HTML file holds besides its traces. */
export interface About {
  note: string;
  /** The view of the first trace. */
  view: SharedView;
  isRedacted: boolean;
}

/** Everything that goes into an export. */
export interface Share extends About {
  traces: readonly Trace[];
}

/** The trace page as the build packs it for an HTML file. */
export interface Viewer {
  /** The file's Content-Security-Policy, which has the hashes of the other two. */
  policy: string;
  /** A script that unpacks and runs `code`. */
  loader: string;
  /** Gzipped, in base64. */
  code: string;
}
