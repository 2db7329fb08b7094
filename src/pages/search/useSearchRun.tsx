import { useEffect, useMemo, type ReactElement } from 'react';
import { useAppDispatch, useAppSelector } from '../../store/hooks';
import {
  cancelSearch,
  ensureSearch,
  runSearch,
  selectRun,
  type SearchRequest,
  type SearchRun,
} from '../../store/search';
import { formatCount } from '../../trace/wording';
import { formatBytes } from '../../ui/format';
import { JobStatus } from '../status/JobStatus';

interface RunState {
  request: SearchRequest;
  run: SearchRun | undefined;
  /** To show until the run has found something. */
  status: ReactElement;
}

/** Runs the search unless its results are at hand. `runKey` is `keyOfRequest`. */
export function useSearchRun(runKey: string): RunState {
  const dispatch = useAppDispatch();
  const request = useMemo(() => JSON.parse(runKey) as SearchRequest, [runKey]);
  const run = useAppSelector((state) => selectRun(state, runKey));
  useEffect(() => dispatch(ensureSearch(request)), [dispatch, request]);
  const retry = (): void => void dispatch(runSearch(request));
  const status = (
    <JobStatus
      job={{ failure: run?.failure, progress: run?.progress, cancel: cancelSearch, retry }}
      doing="Searching"
      failed="The search failed"
      formatAmount={request.query ? formatBytes : formatCount}
    />
  );
  return { request, run, status };
}
