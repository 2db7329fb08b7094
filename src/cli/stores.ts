import { unescape } from 'node:querystring';
import { isRouteMissing, SourceError } from '../sources/errors';
import { STORE_TYPES, STORES, type StoreType } from '../sources/kinds';
import { openSource } from '../sources/openSource';
import type { TraceSource } from '../sources/source';
import { displayUrl } from './net/upstream';

export type StoreOptions = Partial<Record<StoreType, URL>>;

export interface Store {
  type: StoreType;
  url: URL;
}

/** The store that the flags name, if any. */
export function storeOf(options: StoreOptions): Store | undefined {
  return STORE_TYPES.flatMap((type) => (options[type] ? { type, url: options[type] } : []))[0];
}

/** The header for a `user:password@` in the URL, which `fetch` does not take. */
export function basicAuthorization({ username, password }: URL): { authorization?: string } {
  const credentials = unescape(`${username}:${password}`);
  return credentials === ':' ? {} : { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` };
}

/** A source's own advice is for someone in a browser. `check` starts ours, such as "Check". */
function inCommandWords(error: SourceError, { type, url }: Store, check: string): string {
  const [{ name, port }, address] = [STORES[type], displayUrl(url)];
  const advice = `${check} that it is running, and that --${type} names its query service (often port ${port}).`;
  if (error.reason === 'unreachable') return `${name} at ${address} cannot be reached. ${advice}`;
  if (isRouteMissing(error)) return `There is no ${name} API at ${address}. ${advice}`;
  if (error.reason !== 'unauthorized') return error.message;
  return `${name} at ${address} denied access (HTTP ${error.reply?.status}). ${check} that the address needs no sign-in.`;
}

/** The store as a source, whose failures speak of the command's flags. */
export async function openStore(store: Store, check = 'Check'): Promise<TraceSource> {
  const headers = basicAuthorization(store.url);
  const source = await openSource({ kind: store.type, url: `${displayUrl(store.url)}/`, headers });
  const fail = (error: unknown): never => {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(error.reason, inCommandWords(error, store, check));
  };
  return {
    ...source,
    trace: (...args) => source.trace(...args).catch(fail),
    services: (...args) => source.services(...args).catch(fail),
    operations: (...args) => source.operations(...args).catch(fail),
    search: (...args) => source.search(...args).catch(fail),
    dependencies: (...args) => source.dependencies(...args).catch(fail),
  };
}
