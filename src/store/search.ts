import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import type { TraceQuery } from '../sources/query';
import type { ResultSummary } from '../sources/summaries';
import { sameTrace } from '../trace/ids';
import { runJob } from '../worker/client';
import { toFailure, type Failure, type Progress } from '../worker/protocol';
import type { ResultDetails, ResultRow } from '../worker/resultRows';
import type { Found } from '../worker/searchJobs';
import { rootReducer, type AppDispatch, type RootState } from './store';

export type SearchRequest = { query: TraceQuery; traceIds?: undefined } | { query?: undefined; traceIds: string[] };

/** A search, which is under way until it has `found` or `failure`. */
export interface SearchRun {
  key: string;
  progress?: Progress;
  found?: Found & { tookMs: number };
  failure?: Failure;
  /** For rows that came as summaries, by `detailsKey`. Null where they could not be had. */
  details: Record<string, ResultDetails | null | undefined>;
  scrollTop: number;
}

interface SearchState {
  /** Newest first. Back finds its results here. */
  runs: SearchRun[];
  /** The results ticked for comparison. They stay ticked from one search to the next. */
  ticked: ResultSummary[];
  /** The query string of the results shown last, and the revision of the opened files at the time. */
  lastShown?: { search: string; isBare: boolean; filesRevision: number };
}

const MAX_RUNS = 8;

export const keyOfRequest = (request: SearchRequest): string => JSON.stringify(request);
export const detailsKey = ({ traceId }: ResultRow): string => `id:${traceId}`;

const slice = createSlice({
  name: 'search',
  initialState: { runs: [], ticked: [] } as SearchState,
  reducers: {
    started(state, { payload: key }: PayloadAction<string>) {
      const finished = state.runs.filter((run) => run.key !== key && run.found);
      state.runs = [{ key, details: {}, scrollTop: 0 }, ...finished].slice(0, MAX_RUNS);
    },
    runChanged(state, { payload }: PayloadAction<Partial<SearchRun> & { key: string }>) {
      const run = state.runs.find(({ key }) => key === payload.key);
      if (run) Object.assign(run, payload, payload.details && { details: { ...run.details, ...payload.details } });
    },
    toggleTick(state, { payload }: PayloadAction<ResultSummary>) {
      const others = state.ticked.filter(({ traceId }) => !sameTrace(traceId, payload.traceId));
      state.ticked = others.length < state.ticked.length ? others : [...others, payload];
    },
    clearTicks(state) {
      state.ticked = [];
    },
    resultsShown(state, { payload }: PayloadAction<SearchState['lastShown']>) {
      state.lastShown = payload;
    },
  },
}).injectInto(rootReducer);

export const { runChanged, toggleTick, clearTicks, resultsShown } = slice.actions;
export const selectSearch = (state: RootState & { search?: SearchState }): SearchState => slice.selectSlice(state);

export const selectRun = (state: RootState, key: string): SearchRun | undefined =>
  selectSearch(state).runs.find((run) => run.key === key);

let running: AbortController | undefined;

export const cancelSearch = (): void => running?.abort();

/** The latest search wins: an earlier one that is still under way is dropped. */
export const runSearch =
  (request: SearchRequest) =>
  async (dispatch: AppDispatch): Promise<void> => {
    cancelSearch();
    const controller = (running = new AbortController());
    const key = keyOfRequest(request);
    const report = (news: Partial<SearchRun>): void => {
      if (running === controller) dispatch(runChanged({ key, ...news }));
    };
    const options = { signal: controller.signal, onProgress: (progress: Progress) => report({ progress }) };
    const began = performance.now();
    dispatch(slice.actions.started(key));
    try {
      const found = await (request.query
        ? runJob('search', request.query, options)
        : runJob('listTraces', request.traceIds, options));
      report({ found: { ...found, tookMs: performance.now() - began } });
    } catch (error) {
      report({ failure: toFailure(error) });
    }
  };

/** Searches unless the results are at hand or on their way. */
export const ensureSearch =
  (request: SearchRequest) =>
  (dispatch: AppDispatch, getState: () => RootState): void => {
    const run = selectRun(getState(), keyOfRequest(request));
    if (!run || run.failure) void dispatch(runSearch(request));
  };
