import { combineSlices, configureStore, createDynamicMiddleware } from '@reduxjs/toolkit';
import { noticesSlice } from './notices';
import { preferencesSlice, savePreferences } from './preferences';
import { tracesSlice } from './traces';
import { traceViewSlice } from './traceView';

/** A page that loads lazily adds its slices with `rootReducer.inject`. */
export const rootReducer = combineSlices(preferencesSlice, noticesSlice, tracesSlice, traceViewSlice);

const lateMiddleware = createDynamicMiddleware();
export const { addMiddleware } = lateMiddleware;

export const store = configureStore({
  reducer: rootReducer,
  middleware: (defaults) => defaults().concat(lateMiddleware.middleware),
});

export type RootState = ReturnType<typeof store.getState>;
export type AppDispatch = typeof store.dispatch;

let saved = store.getState().preferences;
store.subscribe(() => {
  const { preferences } = store.getState();
  if (preferences !== saved) savePreferences((saved = preferences));
});
