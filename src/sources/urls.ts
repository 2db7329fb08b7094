// The addresses that the page itself links to or listens on.
import { apiAt, STORES, type SourceAddress } from './kinds';

/** A trace as its store gives it. Only Jaeger adjusts traces, and can be asked not to. */
export function jsonUrls(address: SourceAddress, traceId: string): { json: string; unadjusted?: string } {
  const api = apiAt(address);
  const path = `${address.url}api/${STORES[api].traceRoute}/${encodeURIComponent(traceId)}`;
  const json = api === 'jaeger' ? `${path}?prettyPrint=true` : path;
  return { json, unadjusted: address.kind === 'jaeger' ? `${json}&raw=true` : undefined };
}

export const receiverUrl = ({ url }: SourceAddress): string => `${url}api/receiver`;

/** For one trace, or with an empty ID for all. */
export const arrivalsUrl = (address: SourceAddress, traceId: string): string =>
  `${receiverUrl(address)}/arrivals${traceId && `?trace=${encodeURIComponent(traceId)}`}`;
