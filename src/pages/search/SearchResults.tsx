import { useEffect, useMemo, type ReactElement } from 'react';
import type { SearchQuery } from '../../jaeger/search';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import { tracePath } from '../../store/paths';
import {
  cancelSearch,
  detailsKey,
  ensureSearch,
  runChanged,
  runSearch,
  selectSearch,
  type SearchRequest,
  type SearchRun,
} from '../../store/search';
import { readListedTraces } from '../../store/searchUrl';
import { traceKey } from '../../trace/ids';
import { formatDuration, MILLISECOND } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { Empty, Failed, Waiting } from '../../ui/Status';
import type { ResultDetails, ResultRow } from '../../worker/resultRows';
import { AnalyzeLink } from '../analyze/AnalyzeLink';
import { findTextOf } from './highlight';
import { ResultBrowser } from './ResultBrowser';
import { embedParams, isFixedSet } from './source';
import { useLateDetails } from './useLateDetails';
import { formatPeriod, useTimeZone } from './zonedTime';

interface FoundProps {
  run: SearchRun;
  found: NonNullable<SearchRun['found']>;
  query: SearchQuery | undefined;
  params: URLSearchParams;
}

const ERROR_FILTER_FAULT =
  ' The memory store of Jaeger v2.8 to v2.16 misreads error=true: search without it, and sort by errors.';

function Found({ run, found: { rows, notices, tookMs }, query, params }: FoundProps): ReactElement {
  const dispatch = useAppDispatch();
  const zone = useTimeZone();
  const onRowsInView = useLateDetails(run, query);
  const period = query?.start && !isFixedSet ? formatPeriod(query.start, query.end, zone) : '';
  const wantsErrors = query?.tags?.error === 'true';
  if (rows.length === 0) {
    return (
      <Empty title="No traces found">
        {period && `Nothing matched from ${period}. `}
        Try a longer period or fewer filters. Values must match exactly, and in most stores one span of the service must
        meet all the filters.
        {wantsErrors && ERROR_FILTER_FAULT}
      </Empty>
    );
  }

  const { spanIds } = readListedTraces(params);
  const detailsOf = (row: ResultRow): ResultDetails | undefined =>
    row.details ?? run.details[detailsKey(row)] ?? undefined;
  const pathOf = (row: ResultRow): string => {
    const uiFind = query ? findTextOf({ ...row, details: detailsOf(row) }, query) : spanIds.get(traceKey(row.traceId));
    return tracePath(row.traceId, { ...(uiFind && { uiFind }), ...Object.fromEntries(embedParams(params)) });
  };
  const misfiltered = wantsErrors && rows.some(({ errors }) => errors === 0);
  const warnings = misfiltered
    ? [...notices, `The server sent traces that have no error.${ERROR_FILTER_FAULT}`]
    : notices;
  const took = `in ${formatDuration(Math.ceil(tookMs) * MILLISECOND)}`;
  const caption = (
    <>
      {query && rows.length >= query.limit && (
        <span className="chip" title="There may be more. Raise the limit, or narrow the search.">
          Limit reached
        </span>
      )}
      <span className="muted truncate numeric" title={`${period} ${took}`}>
        {[period, took].filter(Boolean).join(' · ')}
      </span>
    </>
  );
  const scroll = {
    top: run.scrollTop,
    onLeave: (scrollTop: number) => dispatch(runChanged({ key: run.key, scrollTop })),
  };
  return (
    <>
      {warnings.map((notice) => (
        <p key={notice} role="alert" className="search-notice">
          {notice}
        </p>
      ))}
      <ResultBrowser
        {...{ rows, caption, pathOf, detailsOf, scroll, onRowsInView }}
        actions={(shown) => <AnalyzeLink shown={shown} source={query ? 'search' : 'list'} />}
      />
    </>
  );
}

/** Runs the search unless its results are at hand, and shows how it stands. `runKey` is `keyOfRequest`. */
export function SearchResults({ runKey, params }: { runKey: string; params: URLSearchParams }): ReactElement {
  const dispatch = useAppDispatch();
  const request = useMemo(() => JSON.parse(runKey) as SearchRequest, [runKey]);
  const run = useAppSelector((state) => selectSearch(state).runs.find(({ key }) => key === runKey));
  useEffect(() => dispatch(ensureSearch(request)), [dispatch, request]);

  if (run?.found) return <Found key={runKey} run={run} found={run.found} query={request.query} params={params} />;
  if (!run?.failure) {
    const formatAmount = request.query ? formatBytes : formatCount;
    return <Waiting title="Searching" progress={run?.progress} formatAmount={formatAmount} onCancel={cancelSearch} />;
  }
  const retry = (): void => void dispatch(runSearch(request));
  if (run.failure.reason !== 'cancelled') {
    return (
      <Failed title="The search failed" onRetry={retry}>
        {run.failure.message}
      </Failed>
    );
  }
  const again = (
    <button className="button" onClick={retry}>
      Search again
    </button>
  );
  return <Empty title="The search was cancelled" actions={again} />;
}
