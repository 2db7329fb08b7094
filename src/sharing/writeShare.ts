import { exportJaeger } from '../formats/jaeger/exportJaeger';
import { exportOtlp } from '../formats/otlp/exportOtlp';
import type { Share, Viewer } from './share';
import { writeHtml } from './writeHtml';

export type Target = { format: 'html'; viewer: Viewer } | { format: 'otlp' | 'jaeger' };

/** The file, in pieces. Only HTML has a place for the note and the view. */
export function writeShare(share: Share, target: Target): Iterable<string> | AsyncIterable<string> {
  if (target.format === 'html') return writeHtml(share, target.viewer);
  return target.format === 'otlp' ? exportOtlp(share.traces) : exportJaeger(share.traces);
}
