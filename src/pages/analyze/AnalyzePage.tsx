import { type ReactElement } from 'react';
import { Link, Navigate } from 'react-router';
import { withWords, type ResultSummary } from '../../sources/summaries';
import { withChanges } from '../../store/paramValues';
import { keyOfRequest } from '../../store/search';
import { capabilities } from '../../store/source';
import { useConfig } from '../../store/useConfig';
import { useFilesRevision, useOpenedFiles } from '../../store/useOpenedFiles';
import { formatCount } from '../../trace/wording';
import { Empty, Failed } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { GoToSearch } from '../status/GoToSearch';
import { ListingStatus } from '../status/ListingStatus';
import { useUrlParams } from '../../store/urlParams';
import { formatPeriod, useTimeZone } from '../period/zonedTime';
import { isSelected, readResultView } from '../search/resultView';
import { describeSearch } from '../search/SearchHistory';
import { useCurrentSearch, type CurrentSearch } from '../search/useCurrentSearch';
import { useSearchRun } from '../search/useSearchRun';
import { DiagnosisTabs } from '../diagnose/DiagnosisTabs';
import { Analysis } from './Analysis';
import './analyze.css';
import { isOfFiles, paramsOfSet } from './analyzeUrl';

const NoTraces = ({ title }: { title: string }): ReactElement => (
  <Empty title={title} actions={<GoToSearch />}>
    Search for traces or open some files, and choose Analyze above the list.
  </Empty>
);

/** What the search page's name filter and plot selection leave of `rows`, and how to say so. */
function narrowed(rows: ResultSummary[], params: URLSearchParams): { traceIds: string[]; filters: string[] } {
  const { words, selection } = readResultView(params);
  return {
    traceIds: withWords(rows, words).flatMap((row) => (isSelected(row, selection) ? row.traceId : [])),
    filters: [words && `named “${words}”`, selection ? 'selected in the plot' : ''],
  };
}

const joined = (parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

function OfFiles({ params }: { params: URLSearchParams }): ReactElement {
  const { latest, pending, failure } = useOpenedFiles();
  const revision = useFilesRevision();
  if (pending || failure) return <ListingStatus />;
  const fileId = params.get('file');
  const rows = latest?.traces.filter(({ fileIds }) => !fileId || fileIds.includes(fileId)) ?? [];
  const { traceIds, filters } = narrowed(rows, params);
  if (traceIds.length === 0) return <NoTraces title="These files are not open in this browser" />;
  const files = latest!.files.filter(({ id }) => !fileId || id === fileId);
  const name = joined([files.length === 1 ? files[0].name : `${formatCount(files.length)} opened files`, ...filters]);
  const key = `${revision} ${paramsOfSet(params)}`;
  return <Analysis key={key} set={{ key, name, traceIds, inFiles: true, notices: latest!.problems }} />;
}

const ENOUGH_TRACES = 200;

function OfSearch({ runKey, search }: { runKey: string; search: CurrentSearch }): ReactElement {
  const zone = useTimeZone();
  const { maxLimit } = useConfig().search;
  const { request, run, status } = useSearchRun(runKey);
  if (!run?.found) return status;

  const { params, values } = search;
  const { rows, notices } = run.found;
  const { traceIds, filters } = narrowed(rows, params);
  if (traceIds.length === 0) return <NoTraces title="No traces found" />;
  const { start, end, limit } = request.query!;
  const name = joined([
    describeSearch(values),
    values.tags,
    values.minDuration && `≥ ${values.minDuration}`,
    values.maxDuration && `≤ ${values.maxDuration}`,
    ...filters,
    !capabilities.isFixedSet && formatPeriod(start!, end!, zone),
  ]);
  const higher = Math.min(maxLimit, Math.max(ENOUGH_TRACES, limit * 5));
  const more = rows.length >= limit && higher > limit && !search.isBare && (
    <Link
      className="button"
      title={`The search stopped at its limit of ${formatCount(limit)}`}
      to={{ search: withChanges(params, { limit: higher }) }}
    >
      Fetch up to {formatCount(higher)}
    </Link>
  );
  // Searching again may bring more spans of the same traces.
  const key = `${run.found.tookMs} ${paramsOfSet(params)}`;
  return <Analysis key={key} set={{ key, name, traceIds, inFiles: false, notices }} more={more} />;
}

function OfServer(): ReactElement {
  const search = useCurrentSearch();
  const { request, pinned, problem } = search;
  if (pinned) return <Navigate to={{ search: pinned }} replace />;
  if (problem) {
    return (
      <Failed title="This search cannot be run" actions={<GoToSearch />}>
        {problem}
      </Failed>
    );
  }
  if (!request) return <NoTraces title="Nothing to analyze yet" />;
  const key = keyOfRequest(request);
  if (request.query) return <OfSearch runKey={key} search={search} />;
  const set = { key, name: 'Listed by ID', traceIds: request.traceIds, inFiles: false, notices: [] };
  return <Analysis key={key} set={set} />;
}

export default function AnalyzePage(): ReactElement {
  const params = useUrlParams();
  useTitle('Analysis');
  return (
    <>
      <DiagnosisTabs current="slow" />
      {isOfFiles(params) ? <OfFiles params={params} /> : <OfServer />}
    </>
  );
}
