import type { UiConfig } from '../../config/config';
import { CUSTOM_PERIOD, searchUrl, type SearchValues } from '../../store/searchUrl';
import { parseDuration } from '../../trace/parseDuration';
import { MICROSECOND } from '../../trace/time';

export interface Period {
  /** Such as `1h`, or `CUSTOM_PERIOD`. */
  lookback: string;
  /** Microseconds since 1970, as in a search. */
  start: number;
  end: number;
  /** The URL holds both ends, so it means the same period at any time. */
  isPinned: boolean;
}

const LATEST_MICROS = Date.UTC(9999, 0) * 1000;

/** As microseconds, anything below this would be before 1974. */
const MAX_MILLIS = 1e14;

function momentOf(param: string | null): number | undefined {
  if (!/^\d+$/.test(param ?? '')) return undefined;
  return Math.min(LATEST_MICROS, Number(param) * (Number(param) < MAX_MILLIS ? 1000 : 1));
}

export const lengthOf = (lookback: string): number => Math.round((parseDuration(lookback) ?? 0) / MICROSECOND);

export function lastPeriod(lookback: string, now: number): Period {
  return { lookback, start: Math.max(0, now - lengthOf(lookback)), end: now, isPinned: false };
}

/** `start` and `end` win over `lookback`. What makes no period is ignored. */
export function readPeriod(params: URLSearchParams, usual: string, now: number): Period {
  const named = params.get('lookback') ?? '';
  const lookback = lengthOf(named) >= 1000 ? named : undefined;
  const [start, end] = [momentOf(params.get('start')), momentOf(params.get('end'))];
  const last = lastPeriod(lookback ?? usual, end ?? now);
  const period = { ...last, start: start ?? last.start };
  if ((start ?? end) === undefined || period.end - period.start < 1000) return lastPeriod(lookback ?? usual, now);
  const isPinned = start !== undefined && end !== undefined;
  return { ...period, lookback: (isPinned && lookback) || CUSTOM_PERIOD, isPinned };
}

/** For the routes that count in milliseconds. */
export function inMillis({ start, end }: Period): { endTs: number; lookback: number } {
  return { endTs: Math.round(end / 1000), lookback: Math.round((end - start) / 1000) };
}

/** The period, or its end where it is longer than searches may be. */
export function searchable(period: Period, { maxLookback }: UiConfig['search']): Omit<Period, 'isPinned'> {
  const start = Math.max(period.start, period.end - lengthOf(maxLookback.value));
  const isCut = start > period.start && period.lookback !== CUSTOM_PERIOD;
  return { lookback: isCut ? maxLookback.value : period.lookback, start, end: period.end };
}

export function searchOver(period: Period, values: Partial<SearchValues>, config: UiConfig['search']): string {
  return searchUrl({ ...values, ...searchable(period, config) }, config);
}
