import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import * as z from 'zod/mini';
import { readStorage, storedValue } from './storedValue';

/** One unusable field does not cost the user the others. */
const lenient = <T extends z.ZodMiniType>(schema: T): z.ZodMiniCatch<z.ZodMiniOptional<T>> =>
  z.catch(z.optional(schema), undefined);

function isTimeZone(zone: string): boolean {
  try {
    return zone === 'local' || Boolean(new Intl.DateTimeFormat('en-US', { timeZone: zone }));
  } catch {
    return false;
  }
}

const fraction = z.number().check(z.gt(0), z.lt(1));

const schema = z.partial(
  z.object({
    theme: lenient(z.enum(['light', 'dark'])),
    /** `local`, `UTC` or a zone's name. */
    timeZone: lenient(z.string().check(z.refine(isTimeZone))),
    detailMode: lenient(z.enum(['inline', 'sidepanel'])),
    showCriticalPath: lenient(z.boolean()),
    nameColumnWidth: lenient(fraction),
    sidePanelWidth: lenient(fraction),
    /** Attribute keys shown on timeline rows. */
    columns: lenient(z.array(z.string())),
    badges: lenient(z.array(z.string())),
  }),
);

/** Only what the user chose. Where a field is unset, the config or the system decides. */
type Preferences = z.output<typeof schema>;

const stored = storedValue<Preferences>('preferences', 1, schema);

export const savePreferences = stored.write;

/** Choices made in Jaeger UI on this origin carry over. */
function jaegerUiPreferences(): Preferences {
  const text = (key: string): string | undefined => readStorage(key)?.replaceAll('"', '');
  return schema.parse({
    theme: text('jaeger-ui-theme'),
    detailMode: text('detailPanelMode'),
    nameColumnWidth: Number(text('spanNameColumnWidth')),
    sidePanelWidth: Number(text('sidePanelWidth')),
  });
}

export const preferencesSlice = createSlice({
  name: 'preferences',
  initialState: (): Preferences => stored.read() ?? jaegerUiPreferences(),
  reducers: {
    setPreferences: (state, { payload }: PayloadAction<Preferences>) => ({ ...state, ...payload }),
  },
});

export const { setPreferences } = preferencesSlice.actions;
