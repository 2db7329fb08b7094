import { ChartColumn, ScanSearch } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { embedParams } from '../../store/environment';
import { withChanges } from '../../store/paramValues';
import { useUrlParams } from '../../store/urlParams';
import { plural } from '../../trace/wording';
import { readResultView } from './resultView';

interface AnalyzeLinkProps {
  shown: readonly { traceId: string }[];
  /** All of a list of IDs, since what changed in a selection is told from the traces outside it. */
  listed?: readonly { traceId: string }[];
  /** A search and the files are named with their filter and selection; listed traces one by one. */
  source: 'search' | 'list' | 'files';
}

/** The ways from a list to what sets some of its traces apart. */
export function AnalyzeLink({ shown, listed = shown, source }: AnalyzeLinkProps): ReactElement {
  const params = useUrlParams();
  const { selection, moment, words } = readResultView(params);
  const setOf = (traces: typeof shown): URLSearchParams => {
    const set = new URLSearchParams(
      source === 'list' ? [...traces.map(({ traceId }) => ['traceID', traceId]), ...embedParams(params)] : params,
    );
    if (source === 'files') set.set('source', 'files');
    return set;
  };
  const when = { at: moment, during: selection?.start.join('-'), name: words, select: '', view: '', sort: '' };
  const changes = withChanges(setOf(listed), { ...when, ...(source === 'search' && { source: 'server' }) });
  const title = `Find what the slow ones among these ${plural(shown.length, 'trace')} share`;
  return (
    <>
      {shown.length > 1 && (
        <Link className="button" to={`/analyze?${setOf(shown)}`} title={title}>
          <ChartColumn />
          Analyze
        </Link>
      )}
      <Link className="button" to={`/diagnose?${changes}`} title="Name the service behind an incident or a regression">
        <ScanSearch />
        What changed{selection ? ' in this range' : moment !== undefined && ' at this moment'}?
      </Link>
    </>
  );
}
