import { useConfig } from './useConfig';

/** Gives the start of a trace ID, without the sixteen zeros that pad a 64-bit one in some replies. */
export function useShortId(): (traceId: string) => string {
  const { traceIdDisplayLength } = useConfig();
  return (traceId) => traceId.replace(/^0{16}(?=.{16}$)/, '').slice(0, traceIdDisplayLength);
}
