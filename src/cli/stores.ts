import { isRouteMissing, SourceError } from '../sources/errors';
import { STORE_TYPES, STORES, type StoreType } from '../sources/kinds';
import { openSource } from '../sources/openSource';
import type { TraceSource } from '../sources/source';
import { CommandError } from './errors';
import { basicAuthorization, HEADERS_VARIABLE, readHeaders, withoutSecrets } from './headers';
import { displayUrl } from './net/upstream';

export type StoreOptions = Partial<Record<StoreType, URL>> & { header?: string[] };

export interface Store {
  type: StoreType;
  url: URL;
  /** Sent with every request. They may be secret. */
  headers?: Record<string, string>;
}

export const STORE_FLAGS = STORE_TYPES.map((type) => `--${type}`).join(', ');

/** The store that the flags name, if any. */
export function storeOf(options: StoreOptions): Store | undefined {
  const type = STORE_TYPES.find((one) => options[one]);
  if (type)
    return { type, url: options[type]!, headers: readHeaders(options.header ?? [], process.env[HEADERS_VARIABLE]) };
  if (options.header) throw new CommandError(`--header needs one of ${STORE_FLAGS}`);
}

/** A source's own advice is for someone in a browser. `check` starts ours, such as "Check". */
function inCommandWords(
  error: SourceError,
  { type, url }: Store,
  check: string,
  hide: (text: string) => string,
): string {
  const [{ name, port }, address] = [STORES[type], displayUrl(url)];
  const advice = `${check} that it is running, and that --${type} names its query service (often port ${port}).`;
  if (error.reason === 'unreachable') return `${name} at ${address} cannot be reached. ${advice}`;
  if (isRouteMissing(error)) return `There is no ${name} API at ${address}. ${advice}`;
  if (error.reason !== 'unauthorized') return hide(error.message);
  return `${name} at ${address} denied access (HTTP ${error.reply?.status}). ${check} the credentials and the tenant in --header or ${HEADERS_VARIABLE}.`;
}

/** The store as a source, whose failures speak of the command's flags. */
export async function openStore(store: Store, check = 'Check'): Promise<TraceSource> {
  const headers = { ...basicAuthorization(store.url), ...store.headers };
  const source = await openSource({ kind: store.type, url: `${displayUrl(store.url)}/`, headers });
  const hide = (text: string): string => withoutSecrets(text, headers);
  const fail = (error: unknown): never => {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(error.reason, inCommandWords(error, store, check, hide));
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
