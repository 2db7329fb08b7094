import { ChartColumn } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { embedParams } from '../../store/environment';
import { useUrlParams } from '../../store/urlParams';
import { plural } from '../../trace/wording';

interface AnalyzeLinkProps {
  shown: readonly { traceId: string }[];
  /** A search and the files are named with their filter and selection; listed traces one by one. */
  source: 'search' | 'list' | 'files';
}

export function AnalyzeLink({ shown, source }: AnalyzeLinkProps): ReactElement | null {
  const params = useUrlParams();
  if (shown.length < 2) return null;
  const set = new URLSearchParams(
    source === 'list' ? [...shown.map(({ traceId }) => ['traceID', traceId]), ...embedParams(params)] : params,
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
