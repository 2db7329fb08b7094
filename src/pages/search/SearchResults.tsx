import { type ReactElement } from 'react';
import type { TraceQuery } from '../../sources/query';
import { formatTags } from '../../sources/tags';
import { embedParams } from '../../store/environment';
import { useAppDispatch } from '../../store/hooks';
import { traceUrl } from '../../store/pageUrls';
import { detailsKey, runChanged, type SearchRun } from '../../store/search';
import { readListedTraces } from '../../store/searchUrl';
import { capabilities, sourceAddress } from '../../store/source';
import { traceKey } from '../../trace/ids';
import { formatDuration, MILLISECOND } from '../../trace/time';
import { Empty } from '../../ui/Status';
import type { ResultDetails, ResultRow } from '../../worker/resultRows';
import { AnalyzeLink } from './AnalyzeLink';
import { Facts } from '../toolbar/Facts';
import { PageNotice } from '../status/PageNotice';
import { formatPeriod, useTimeZone } from '../period/zonedTime';
import { findTextOf } from './highlight';
import { ResultBrowser } from './ResultBrowser';
import { useLateDetails } from './useLateDetails';
import { useSearchRun } from './useSearchRun';

interface FoundProps {
  run: SearchRun;
  found: NonNullable<SearchRun['found']>;
  query: TraceQuery | undefined;
  params: URLSearchParams;
}

const ERROR_FILTER_FAULT =
  ' The memory store of Jaeger v2.8 to v2.16 misreads error=true: search without it, and sort by errors.';

function Found({ run, found: { rows, notices, tookMs }, query, params }: FoundProps): ReactElement {
  const dispatch = useAppDispatch();
  const zone = useTimeZone();
  const onRowsInView = useLateDetails(run, query);
  const period = query?.start && !capabilities.isFixedSet ? formatPeriod(query.start, query.end!, zone) : '';
  const wantsErrors = query?.tags?.error === 'true' && sourceAddress.kind === 'jaeger';
  if (rows.length === 0) {
    const tags = formatTags(query?.tags ?? {});
    return (
      <Empty title="No traces found">
        {period && `Nothing matched from ${period}. `}
        {tags && `The attributes were read as ${tags}. `}
        {query?.traceQl
          ? 'Try a longer period or a wider query.'
          : 'Try a longer period or fewer filters. Values must match exactly, and in most stores one span of the service must meet all the filters.'}
        {wantsErrors && ERROR_FILTER_FAULT}
      </Empty>
    );
  }

  const { spanIds } = readListedTraces(params);
  const detailsOf = (row: ResultRow): ResultDetails | undefined =>
    row.details ?? run.details[detailsKey(row)] ?? undefined;
  const urlOf = (row: ResultRow): string => {
    const uiFind = query ? findTextOf({ ...row, details: detailsOf(row) }, query) : spanIds.get(traceKey(row.traceId));
    return traceUrl(row.traceId, { ...(uiFind && { uiFind }), ...Object.fromEntries(embedParams(params)) });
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
      <Facts facts={[took, period]} />
    </>
  );
  const scroll = {
    top: run.scrollTop,
    onLeave: (scrollTop: number) => dispatch(runChanged({ key: run.key, scrollTop })),
  };
  return (
    <>
      {warnings.map((notice) => (
        <PageNotice key={notice}>{notice}</PageNotice>
      ))}
      <ResultBrowser
        {...{ rows, caption, urlOf, detailsOf, scroll, onRowsInView }}
        actions={(shown) => <AnalyzeLink shown={shown} listed={rows} source={query ? 'search' : 'list'} />}
      />
    </>
  );
}

export function SearchResults({ runKey, params }: { runKey: string; params: URLSearchParams }): ReactElement {
  const { request, run, status } = useSearchRun(runKey);
  return run?.found ? <Found key={runKey} run={run} found={run.found} query={request.query} params={params} /> : status;
}
