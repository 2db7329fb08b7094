import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { EXPANDED, type Collapse } from '../analysis/layout/rows';
import type { SpanIndex } from '../trace/table';

interface TraceViewState {
  /** The `traceKey` of the trace that this state is about. */
  traceKey: string | null;
  collapse: Collapse;
  /** The first spans of the folded runs that the user unfolded. */
  unfolded: SpanIndex[];
  /** The spans whose details are open inline. */
  inlineDetails: SpanIndex[];
  /** The row that the keyboard is on. */
  cursor: SpanIndex | null;
  /** A request to bring a span on screen. Each is a new object. */
  reveal: { span: SpanIndex } | null;
  /** The span that the first finding names, once that is known. */
  headline: SpanIndex | null;
}

/** What refers to spans by their index, and so holds for one table only. */
type RowState = Pick<TraceViewState, 'collapse' | 'unfolded' | 'inlineDetails' | 'cursor' | 'reveal' | 'headline'>;

const initialState: TraceViewState = {
  traceKey: null,
  collapse: EXPANDED,
  unfolded: [],
  inlineDetails: [],
  cursor: null,
  reveal: null,
  headline: null,
};

export const traceViewSlice = createSlice({
  name: 'traceView',
  initialState,
  reducers: {
    viewOpened: (_, { payload }: PayloadAction<string>) => ({ ...initialState, traceKey: payload }),
    viewClosed: () => initialState,
    setRowState: (state, { payload }: PayloadAction<Partial<RowState>>) => ({ ...state, ...payload }),
  },
});

export const { viewOpened, viewClosed, setRowState } = traceViewSlice.actions;
