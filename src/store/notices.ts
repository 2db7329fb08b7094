import { createSlice, type PayloadAction } from '@reduxjs/toolkit';

/** A message over the page. An `info` goes by itself; the others stay until dismissed. */
export interface Notice {
  kind: 'info' | 'warning' | 'error';
  text: string;
}

export const noticesSlice = createSlice({
  name: 'notices',
  initialState: [] as Notice[],
  reducers: {
    showNotice: (state, { payload }: PayloadAction<Notice>) => [
      ...state.filter(({ text }) => text !== payload.text),
      payload,
    ],
    dismissNotice: (state, { payload }: PayloadAction<string>) => state.filter(({ text }) => text !== payload),
  },
});

export const { showNotice, dismissNotice } = noticesSlice.actions;
