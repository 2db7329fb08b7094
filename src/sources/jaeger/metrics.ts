import { asObject, asObjects, asText, isObject, type Json, type JsonObject } from '../../formats/json/values';
import { listIn } from './routes';

/** Latencies are in milliseconds, calls are per second, and errors are a share of the calls. */
export type Metric = 'latencies' | 'calls' | 'errors';

/** Times are in milliseconds. */
export interface MetricQuery {
  service: string;
  spanKind: string;
  endTs: number;
  lookback: number;
  step: number;
  ratePer: number;
  groupByOperation: boolean;
  /** For latencies. */
  quantile?: number;
}

export interface MetricPoint {
  time: number;
  /** Null for `NaN` and the infinities, which a store gives where there were no calls to divide by. */
  value: number | null;
}

function valueOf(gauge: Json | undefined): number | null {
  if (!isObject(gauge)) return null;
  // Protobuf's JSON may leave a zero out.
  const { doubleValue, intValue = 0 } = gauge;
  const value = parseFloat(asText(doubleValue === undefined ? intValue : doubleValue));
  return Number.isFinite(value) ? value : null;
}

function pointsOf({ metricPoints }: JsonObject): MetricPoint[] {
  return asObjects(metricPoints)
    .map((point) => ({ time: Date.parse(asText(point.timestamp)), value: valueOf(point.gaugeValue) }))
    .filter(({ time }) => !Number.isNaN(time))
    .sort((a, b) => a.time - b.time);
}

const operationOf = ({ labels }: JsonObject): string =>
  asText(asObject(asObjects(labels).find(({ name }) => name === 'operation')).value);

export function seriesIn(store: string, reply: JsonObject, query: MetricQuery): Map<string, MetricPoint[]> {
  const all = asObjects(listIn(store, reply, 'metrics').items);
  return new Map(all.map((series) => [query.groupByOperation ? operationOf(series) : '', pointsOf(series)]));
}
