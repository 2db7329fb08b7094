import * as z from 'zod/mini';
import { LOOKBACKS } from '../../config/schema';
import { oneOf } from '../../store/paramValues';
import { readStorage, storedValue } from '../../store/storedValue';
import { lengthOf } from '../period/period';

export const SPAN_KINDS = ['server', 'client', 'internal', 'producer', 'consumer'] as const;

export interface MonitorParams {
  service: string;
  spanKind: (typeof SPAN_KINDS)[number];
  /** From `timeframe`, which is in milliseconds. */
  lookback: string;
  /** The one whose charts are shown. Empty for the whole service. */
  operation: string;
}

export const timeframeOf = (lookback: string): number => lengthOf(lookback) / 1000;

function lookbackOf(param: string | null): string {
  const timeframe = /^\d{1,12}$/.test(param ?? '') ? Number(param) : 0;
  if (timeframe < 60_000) return '1h';
  return LOOKBACKS.find((preset) => timeframeOf(preset) === timeframe) ?? `${Math.round(timeframe / 60_000)}m`;
}

export function readMonitorParams(params: URLSearchParams): MonitorParams {
  return {
    service: params.get('service') ?? '',
    spanKind: oneOf(params.get('spanKind'), SPAN_KINDS, 'server'),
    lookback: lookbackOf(params.get('timeframe')),
    operation: params.get('operation') ?? '',
  };
}

/** As the URL spells them. */
const schema = z.object({ service: z.string(), spanKind: z.string(), timeframe: z.string() });

const stored = storedValue('monitor', 1, schema);

export function rememberChoices({ service, spanKind, lookback }: Omit<MonitorParams, 'operation'>): void {
  stored.write({ service, spanKind, timeframe: String(timeframeOf(lookback)) });
}

/** The choices made last time. Those made in Jaeger UI on this origin carry over. */
export function lastChoices(): z.output<typeof schema> {
  const old = (name: string): string => readStorage(`lastAtmSearch${name}`)?.replace(/^"(.*)"$/, '$1') ?? '';
  return stored.read() ?? { service: old('Service'), spanKind: old('SpanKind'), timeframe: old('Timeframe') };
}
