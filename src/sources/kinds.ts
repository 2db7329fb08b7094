// The page reads this before it shows anything, so it holds no code that talks to a store.

/** What a source offers beyond traces, names and a search. Undefined means that only asking tells. */
export interface Capabilities {
  /** A search without a service is cheap enough to offer. */
  allServices: boolean;
  /** Its traces are found whatever their date. */
  isFixedSet: boolean;
  /** It tells the page when spans arrive. */
  isLive: boolean;
  archive?: boolean;
  metrics?: boolean;
}

export const IN_MEMORY: Capabilities = {
  allServices: true,
  isFixedSet: false,
  isLive: false,
  archive: false,
  metrics: false,
};

export const STORES = {
  jaeger: { name: 'Jaeger', port: 16686, capabilities: { allServices: false, isFixedSet: false, isLive: false } },
} satisfies Record<string, { name: string; port: number; capabilities: Capabilities }>;

export type StoreType = keyof typeof STORES;

export const STORE_TYPES = Object.keys(STORES) as StoreType[];

/** The stores, and what else `spoor serve` can serve. */
export type SourceKind = StoreType | 'samples' | 'files' | 'receiver';

export const isStoreType = (kind: string): kind is StoreType => Object.hasOwn(STORES, kind);

export function capabilitiesOf(kind: SourceKind): Capabilities {
  if (isStoreType(kind)) return STORES[kind].capabilities;
  return { ...IN_MEMORY, isFixedSet: kind !== 'receiver', isLive: kind === 'receiver' };
}

/** All that it takes to reach a source over HTTP. Plain JSON. */
export interface SourceAddress {
  kind: SourceKind;
  /** Absolute, with a slash at its end. `api/` is below it. */
  url: string;
  /** `spoor serve` is at the URL, which speaks Jaeger's API whatever is behind it. */
  isServed?: boolean;
  /** Sent with every request. Only the command has any. */
  headers?: Record<string, string>;
}

export const nameOfKind = (kind: SourceKind): string => (isStoreType(kind) ? STORES[kind].name : 'Spoor');
