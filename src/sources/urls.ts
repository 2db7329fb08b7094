// The addresses that the page itself links to or listens on.
import type { SourceAddress } from './kinds';

/** A trace as its store gives it. Only Jaeger adjusts traces, and can be asked not to. */
export function jsonUrls({ kind, url }: SourceAddress, traceId: string): { json: string; unadjusted?: string } {
  const json = `${url}api/traces/${encodeURIComponent(traceId)}?prettyPrint=true`;
  return { json, unadjusted: kind === 'jaeger' ? `${json}&raw=true` : undefined };
}

export const receiverUrl = ({ url }: SourceAddress): string => `${url}api/receiver`;

/** For one trace, or with an empty ID for all. */
export const arrivalsUrl = (address: SourceAddress, traceId: string): string =>
  `${receiverUrl(address)}/arrivals${traceId && `?trace=${encodeURIComponent(traceId)}`}`;
