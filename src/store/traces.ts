import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import type { TraceHandle } from '../worker/openTraces';
import type { Failure, Progress } from '../worker/protocol';

/** While a trace is loaded again, `handle` still names the copy on screen. */
interface TraceStatus {
  loading: boolean;
  progress?: Progress;
  handle?: TraceHandle;
  failure?: Failure;
}

type About<Fields = unknown> = PayloadAction<{ key: string } & Fields>;

/** The traces that some part of the page is using, by `traceKey`. */
export const tracesSlice = createSlice({
  name: 'traces',
  initialState: {} as Record<string, TraceStatus | undefined>,
  reducers: {
    requested(state, { payload: { key } }: About) {
      state[key] = { loading: true, handle: state[key]?.handle };
    },
    progressed(state, { payload: { key, progress } }: About<{ progress: Progress }>) {
      if (state[key]) state[key].progress = progress;
    },
    opened(state, { payload: { key, handle } }: About<{ handle: TraceHandle }>) {
      state[key] = { loading: false, handle };
    },
    failed(state, { payload: { key, failure } }: About<{ failure: Failure }>) {
      state[key] = { loading: false, handle: state[key]?.handle, failure };
    },
    released(state, { payload: { key } }: About) {
      delete state[key];
    },
  },
});
