// The page reads this before it shows anything, so it holds no code that talks to a store.

/** What a source offers beyond traces, names and a search. Undefined means that only asking tells. */
export interface Capabilities {
  /** A search without a service is cheap enough to offer. */
  allServices: boolean;
  /** Its traces are found whatever their date. */
  isFixedSet: boolean;
  /** It tells the page when spans arrive. */
  isLive: boolean;
  /** It takes a query's `traceQl`. */
  traceQl: boolean;
  archive?: boolean;
  metrics?: boolean;
}

/** What most sources offer, which is also what traces in memory do. */
export const BASIC: Capabilities = {
  allServices: true,
  isFixedSet: false,
  isLive: false,
  traceQl: false,
  archive: false,
  metrics: false,
};

interface StoreKind {
  name: string;
  /** Its usual query port, for advice. */
  port: number;
  /** Below `api/`, and followed by a trace's ID. */
  traceRoute: string;
  capabilities: Capabilities;
}

/** Each key is also a flag of the command, and a value of the configuration's `store.type`. */
export const STORES = {
  jaeger: {
    name: 'Jaeger',
    port: 16686,
    traceRoute: 'traces',
    capabilities: { ...BASIC, allServices: false, archive: undefined, metrics: undefined },
  },
  zipkin: { name: 'Zipkin', port: 9411, traceRoute: 'v2/trace', capabilities: BASIC },
  tempo: { name: 'Tempo', port: 3200, traceRoute: 'v2/traces', capabilities: { ...BASIC, traceQl: true } },
} satisfies Record<string, StoreKind>;

export type StoreType = keyof typeof STORES;

export const STORE_TYPES = Object.keys(STORES) as StoreType[];

/** The stores, and what else `spoor serve` can serve. */
export type SourceKind = StoreType | 'samples' | 'files' | 'receiver';

export const isStoreType = (kind: string): kind is StoreType => Object.hasOwn(STORES, kind);

export function capabilitiesOf(kind: SourceKind): Capabilities {
  if (isStoreType(kind)) return STORES[kind].capabilities;
  return { ...BASIC, isFixedSet: kind !== 'receiver', isLive: kind === 'receiver' };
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

/** The store whose API is spoken at the address. */
export const apiAt = ({ kind, isServed }: SourceAddress): StoreType =>
  isStoreType(kind) && !isServed ? kind : 'jaeger';

export const nameOfKind = (kind: SourceKind): string => (isStoreType(kind) ? STORES[kind].name : 'Spoor');
