import { useSyncExternalStore } from 'react';
import * as z from 'zod/mini';
import { readStorage, storedValue } from './storedValue';

/** Searches are kept as the query strings of their URLs, a format that has to last anyway. */
const schema = z.object({
  /** Newest first. */
  recent: z.array(z.string()),
  saved: z.array(z.object({ name: z.string(), search: z.string() })),
  adjustsEndTime: z.catch(z.boolean(), true),
  formHidden: z.catch(z.boolean(), false),
});

type SearchMemory = z.output<typeof schema>;

const MAX_RECENT = 10;

const stored = storedValue<SearchMemory>('searches', 1, schema);

/** The last service and operation chosen in Jaeger UI on this origin carry over. */
function fromJaegerUi(): SearchMemory {
  const memory: SearchMemory = { recent: [], saved: [], adjustsEndTime: true, formHidden: false };
  try {
    const last = z.object({ service: z.string(), operation: z._default(z.string(), '') });
    const params = new URLSearchParams(last.parse(JSON.parse(readStorage('lastSearch') ?? '')));
    params.set('lookback', '1h');
    return { ...memory, recent: [String(params)] };
  } catch {
    return memory;
  }
}

let memory = stored.read() ?? fromJaegerUi();
let isStored = true;
const listeners = new Set<() => void>();

function publish(next: SearchMemory): void {
  memory = next;
  for (const listener of listeners) listener();
}

/** Starts from what is stored, which another tab may have changed. False if the change will not outlast the page. */
export function changeSearchMemory(change: (current: SearchMemory) => Partial<SearchMemory>): boolean {
  const current = (isStored && stored.read()) || memory;
  publish({ ...current, ...change(current) });
  return (isStored = stored.write(memory));
}

export function rememberSearch(search: string): void {
  changeSearchMemory(({ recent }) => ({ recent: [...new Set([search, ...recent])].slice(0, MAX_RECENT) }));
}

/** Replaces a saved search of the same name. */
export function saveSearch(name: string, search: string): boolean {
  return changeSearchMemory(({ saved }) => ({
    saved: [...saved.filter((one) => one.name !== name), { name, search }],
  }));
}

addEventListener('storage', ({ key }) => {
  if (key === 'spoor.searches') publish(stored.read() ?? memory);
});

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useSearchMemory = (): SearchMemory => useSyncExternalStore(subscribe, () => memory);
