import { asObject, asObjects, asText, isObject, type Json, type JsonObject } from '../formats/json/values';
import type { JaegerClient } from './client';
import { malformed, refusal } from './errors';
import { apiUrl, errorMessagesIn, type RequestOptions } from './http';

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

/** The points in time order, by operation. Those of the whole service are under the empty name. */
export async function getMetric(
  client: JaegerClient,
  metric: Metric,
  query: MetricQuery,
  options?: RequestOptions,
): Promise<Map<string, MetricPoint[]>> {
  const path = `metrics/${metric}`;
  const reply = await client.json(path, { ...query }, options);
  if (!isObject(reply)) throw malformed(apiUrl(client.baseUrl, path), 'is not a JSON object');
  const [all, errors] = [asObjects(reply.metrics), errorMessagesIn(reply)];
  if (all.length === 0 && errors.length > 0) throw refusal(200, errors.join('; '));
  return new Map(all.map((series) => [query.groupByOperation ? operationOf(series) : '', pointsOf(series)]));
}
