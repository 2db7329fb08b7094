import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { EXPANDED, type Collapse } from '../analysis/rows';
import type { SpanIndex } from '../trace/table';

/** The trace page's URL parameters. An empty one is left out of the URL. */
export type ViewParams = Record<string, string | undefined>;

export function withoutEmpty(params: ViewParams): Record<string, string> {
  return Object.fromEntries(Object.entries(params).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

export interface TraceViewState {
  /** The `traceKey` of the trace that this state is about. */
  traceKey: string | null;
  /** Changes here first and in the URL a moment later, since a zoom makes more changes than a history takes. */
  params: ViewParams;
  /** Counts the changes that deserve a history entry of their own. */
  steps: number;
  collapse: Collapse;
  /** The first spans of the runs of like siblings that the user unfolded. */
  unfolded: SpanIndex[];
  /** The spans whose details are open inline. */
  inlineDetails: SpanIndex[];
  /** The row that the keyboard is on. */
  cursor: SpanIndex | null;
  /** A request to bring a span on screen. Each is a new object. */
  reveal: { span: SpanIndex } | null;
}

/** What refers to spans by their index, and so holds for one table only. */
export type RowState = Pick<TraceViewState, 'collapse' | 'unfolded' | 'inlineDetails' | 'cursor' | 'reveal'>;

const initialState: TraceViewState = {
  traceKey: null,
  params: {},
  steps: 0,
  collapse: EXPANDED,
  unfolded: [],
  inlineDetails: [],
  cursor: null,
  reveal: null,
};

export const traceViewSlice = createSlice({
  name: 'traceView',
  initialState,
  reducers: {
    viewOpened: (_, { payload }: PayloadAction<Pick<TraceViewState, 'traceKey' | 'params'>>) => ({
      ...initialState,
      ...payload,
    }),
    viewClosed: () => initialState,
    urlChanged(state, { payload }: PayloadAction<ViewParams>) {
      state.params = payload;
    },
    /** Replaces the history entry. */
    setParams(state, { payload }: PayloadAction<ViewParams>) {
      Object.assign(state.params, payload);
    },
    /** Adds a history entry, so that Back undoes it. */
    pushParams(state, { payload }: PayloadAction<ViewParams>) {
      Object.assign(state.params, payload);
      state.steps++;
    },
    setRowState: (state, { payload }: PayloadAction<Partial<RowState>>) => ({ ...state, ...payload }),
  },
});

export const { viewOpened, viewClosed, urlChanged, setParams, pushParams, setRowState } = traceViewSlice.actions;
