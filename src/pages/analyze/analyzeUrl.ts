import type { DurationRange } from '../../analysis/cohort/selection';
import { SIDES, type Side } from '../../analysis/cohort/summedPath';
import { MICROSECOND, parseNanos, toDecimal } from '../../trace/time';

/** How a set is looked at. All other parameters name the set. */
interface AnalysisView {
  /** Empty for the usual one. */
  root: string;
  range?: DurationRange;
  side: Side;
}

const VIEW_PARAMETERS = ['root', 'range', 'path', 'pathSort'];

export function readView(params: URLSearchParams): AnalysisView {
  const [, first = '', last = ''] = /^([\d.]+)-([\d.]*)$/.exec(params.get('range') ?? '') ?? [];
  const nanos = (text: string): number => Number(parseNanos(text, MICROSECOND) ?? NaN);
  const range = { from: nanos(first), to: last === '' ? Number.MAX_SAFE_INTEGER : nanos(last) };
  return {
    root: params.get('root') ?? '',
    range: range.to > range.from ? range : undefined,
    side: SIDES.find((side) => side === params.get('path')) ?? 'all',
  };
}

/** Microseconds, such as `1500-2750.5`. */
export function rangeParam(range: DurationRange | undefined): string {
  return range ? [range.from, range.to].map((time) => toDecimal(BigInt(time), MICROSECOND)).join('-') : '';
}

/** The parameters that name the set, which are those of the search page. */
export const paramsOfSet = (params: URLSearchParams): URLSearchParams =>
  new URLSearchParams([...params].filter(([name]) => !VIEW_PARAMETERS.includes(name)));

export const isOfFiles = (params: URLSearchParams): boolean => params.get('source') === 'files';
