import { ExternalLink } from 'lucide-react';
import { useEffect, useEffectEvent, type ReactElement } from 'react';
import { Link, Navigate, NavigationType, useLocation, useNavigate, useNavigationType } from 'react-router';
import { embed, embedParams, standaloneUrl } from '../../store/environment';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { keyOfRequest, resultsShown, runSearch, selectSearch } from '../../store/search';
import { rememberSearch, useSearchMemory } from '../../store/searchMemory';
import { blankSearch, readSearch, toQuery, withPeriod, writeSearch, type SearchValues } from '../../store/searchUrl';
import { capabilities } from '../../store/source';
import { useConfig, useNewPageTarget } from '../../store/useConfig';
import { useFilesRevision, useOpenedFiles } from '../../store/useOpenedFiles';
import { parseDuration } from '../../trace/parseDuration';
import { MICROSECOND } from '../../trace/time';
import { Failed } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { OpenedFiles } from './OpenedFiles';
import { ComparisonBar } from './comparison';
import { LatestTraces } from './LatestTraces';
import { describeSearch } from './SearchHistory';
import './SearchPage.css';
import { SearchPanel } from './SearchPanel';
import { SearchResults } from './SearchResults';
import { StartScreen } from './StartScreen';
import { FILES_WANTED, useCurrentSearch } from './useCurrentSearch';

/** Runs a search and puts it in the URL, beside the parameters that are about the page and not the search. */
function useSearcher(params: URLSearchParams): (values: SearchValues) => void {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const { adjustEndTime = '' } = useConfig().search;
  const { adjustsEndTime } = useSearchMemory();
  return (values) => {
    const lag = (adjustsEndTime && parseDuration(adjustEndTime)) || 0;
    const complete = withPeriod(values, Date.now() * 1000 - lag / MICROSECOND);
    const kept = [...embedParams(params), ...[...params].filter(([name]) => name === 'view' || name === 'sort')];
    const search = String(new URLSearchParams([...writeSearch(complete), ...kept]));
    const isRepeat = search === String(params);
    const query = toQuery(complete);
    rememberSearch(String(writeSearch(values)));
    // Also where its results are at hand: whoever searches again wants to see what is new.
    if (query) void dispatch(runSearch({ query }));
    void navigate({ search }, { replace: isRepeat });
  };
}

function FullPageLink(): ReactElement {
  return (
    <div className="toolbar">
      <span className="spacer" />
      <a className="button quiet" href={standaloneUrl()} target={useNewPageTarget()} rel="noopener">
        <ExternalLink />
        Open the full page
      </a>
    </div>
  );
}

export default function SearchPage(): ReactElement {
  const dispatch = useAppDispatch();
  const config = useConfig().search;
  const { search, state } = useLocation();
  const { params, isBare, values, request, problem, pinned } = useCurrentSearch();
  const onSearch = useSearcher(params);
  const { recent } = useSearchMemory();
  useTitle(request?.query && !isBare ? `Search ${describeSearch(values)}` : 'Search');

  const files = useOpenedFiles();
  const filesRevision = useFilesRevision();
  const fileCount = (files.latest?.files.length ?? 0) + (files.latest?.problems.length ?? 0);
  const lastShown = useAppSelector((all) => selectSearch(all).lastShown);

  // A link to the bare page returns to the last results, unless files have been opened since. Back does not.
  const isReturn = useNavigationType() === NavigationType.Push && isBare && state !== FILES_WANTED;
  const redirect = isReturn && lastShown?.filesRevision === filesRevision ? lastShown.search : pinned;
  const showsFiles = isBare && fileCount > 0;
  const awaitsFiles = isBare && files.pending && !files.latest;
  const showsResults = request !== undefined && !redirect && !showsFiles && !awaitsFiles;
  const remember = useEffectEvent(() => dispatch(resultsShown({ search, isBare, filesRevision })));
  useEffect(() => void (showsResults && remember()), [showsResults, search]);

  function content(): ReactElement | null {
    if (redirect) return <Navigate to={{ search: redirect }} replace />;
    if (showsFiles || awaitsFiles) return <OpenedFiles />;
    if (capabilities.isLive && isBare && request?.query) return <LatestTraces query={request.query} params={params} />;
    if (request) return <SearchResults runKey={keyOfRequest(request)} params={params} />;
    if (problem && values.service) return <Failed title="This search cannot be run">{problem}</Failed>;
    return <StartScreen onPick={(service) => onSearch({ ...(isBare ? blankSearch(config) : values), service })} />;
  }

  const remembered = isBare && !capabilities.isFixedSet && recent.length > 0;
  const firstScreen = request ? String(writeSearch(values)) : '';
  const serverSearch = !isBare ? search : lastShown && !lastShown.isBare ? lastShown.search : firstScreen;
  return (
    <div className="search-page">
      <h1 className="visually-hidden">Search</h1>
      {!embed.active && (
        <SearchPanel
          initial={remembered ? readSearch(new URLSearchParams(recent[0]), config) : values}
          current={request?.query && !showsFiles ? values : undefined}
          hasResults={showsResults || showsFiles}
          onSearch={onSearch}
        />
      )}
      <div className="search-main">
        {embed.active && <FullPageLink />}
        {fileCount > 0 && serverSearch && !embed.active && (
          <nav className="source-tabs" aria-label="Source of the traces">
            <Link className="tab" to={{ search: serverSearch }} aria-current={showsFiles ? undefined : 'page'}>
              Search results
            </Link>
            <Link className="tab" to="/search" state={FILES_WANTED} aria-current={showsFiles ? 'page' : undefined}>
              Opened files
            </Link>
          </nav>
        )}
        {content()}
        <ComparisonBar />
      </div>
    </div>
  );
}
