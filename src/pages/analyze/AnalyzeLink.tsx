import { ChartColumn } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useSearchParams } from 'react-router';
import { embedParams } from '../../store/environment';
import { plural } from '../../trace/wording';
import { withChanges } from '../parts/useUrlParams';
import { resultViewParams, type ResultView } from '../search/resultView';

interface AnalyzeLinkProps {
  shown: readonly { traceId: string }[];
  /** As on screen, which the URL may not have caught up with. */
  view: ResultView;
  /** A search and the files are named with their filter and selection; listed traces one by one. */
  source: 'search' | 'list' | 'files';
}

export function AnalyzeLink({ shown, view, source }: AnalyzeLinkProps): ReactElement | null {
  const [params] = useSearchParams();
  if (shown.length < 2) return null;
  const set = new URLSearchParams(
    source === 'list'
      ? [...shown.map(({ traceId }) => ['traceID', traceId]), ...embedParams(params)]
      : withChanges(String(params), resultViewParams(view)),
  );
  if (source === 'files') set.set('source', 'files');
  const title = `Find what the slow ones among these ${plural(shown.length, 'trace')} share`;
  return (
    <Link className="button" to={`/analyze?${set}`} title={title}>
      <ChartColumn />
      Analyse
    </Link>
  );
}
