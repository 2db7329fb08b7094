import { type ReactElement } from 'react';
import { readListedTraces } from '../../store/searchUrl';
import { useUrlParams } from '../../store/urlParams';
import { useOpenedFiles } from '../../store/useOpenedFiles';
import { useTitle } from '../../ui/useTitle';
import { ListingStatus } from '../status/ListingStatus';
import './diagnose.css';
import { OfFiles } from './OfFiles';
import { OfListed, OfServer } from './OfServer';

/** With any of these, the URL is about the server's traces. */
const SEARCH_PARAMS = ['service', 'operation', 'tags', 'tag', 'traceql', 'lookback', 'start', 'end'];

export default function DiagnosePage(): ReactElement {
  useTitle('What changed?');
  const params = useUrlParams();
  const { latest, pending } = useOpenedFiles();
  const { traceIds } = readListedTraces(params);
  const source = params.get('by') === 'files' ? 'files' : params.get('source');
  // As on the search page, a bare URL is about the opened files if there are any.
  const isBare = !source && traceIds.length === 0 && !SEARCH_PARAMS.some((name) => params.get(name));
  const hasFiles = Boolean(latest?.traces.length);

  function content(): ReactElement {
    if (isBare && pending && !latest) return <ListingStatus />;
    if (source === 'files' || (isBare && hasFiles)) return <OfFiles />;
    return traceIds.length > 0 ? <OfListed traceIds={traceIds} /> : <OfServer hasFiles={hasFiles} />;
  }
  return (
    <div className="diagnose-page">
      <h1 className="visually-hidden">What changed?</h1>
      {content()}
    </div>
  );
}
