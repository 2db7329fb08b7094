import { http, HttpResponse, type RequestHandler } from 'msw';
import { classicError } from './generations';

interface MetricAsked {
  metric: string;
  service: string;
  spanKind: string;
  /** Empty for the whole service. */
  operation: string;
  quantile: number;
}

/** Undefined leaves the point out. `NaN` is sent as Jaeger sends it. */
type ValueAt = (asked: MetricAsked, time: number) => number | undefined;

type OperationsOf = (service: string, spanKind: string) => string[];

const NAMES: Record<string, string> = { latencies: 'latencies', calls: 'call_rate', errors: 'error_rate' };

/** Answers `/api/metrics/*` as a Jaeger with a metrics store does: a point at each step, and no envelope. */
export function metricsHandler(operationsOf: OperationsOf, valueAt: ValueAt): RequestHandler {
  return http.get(/\/api\/metrics\/(latencies|calls|errors)$/, ({ request }) => {
    const { pathname, searchParams: query } = new URL(request.url);
    const metric = pathname.slice(pathname.lastIndexOf('/') + 1);
    const number = (name: string, usual: number): number => Number(query.get(name) ?? usual);
    const [service, quantile] = [query.get('service'), number('quantile', NaN)];
    if (!service) return classicError(400, "unable to parse param 'service': please provide at least one service name");
    if (metric === 'latencies' && !(quantile > 0)) return classicError(400, "unable to parse param 'quantile'");

    const [end, lookback, step] = [number('endTs', Date.now()), number('lookback', 3_600_000), number('step', 5000)];
    if (!(lookback / step <= 11_000)) return classicError(500, 'exceeded maximum resolution of 11,000 points');
    const times = Array.from({ length: Math.floor(lookback / step) + 1 }, (_, index) => end - lookback + index * step);
    const isGrouped = query.get('groupByOperation') === 'true';
    const spanKind = query.get('spanKind') ?? 'server';
    const operations = operationsOf(service, spanKind);
    const metrics = (isGrouped || operations.length === 0 ? operations : ['']).map((operation) => ({
      labels: [
        { name: 'service_name', value: service },
        ...(isGrouped ? [{ name: 'operation', value: operation }] : []),
      ],
      metricPoints: times.flatMap((time) => {
        const value = valueAt({ metric, service, spanKind, operation, quantile }, time);
        const gaugeValue = { doubleValue: Number.isNaN(value) ? 'NaN' : value };
        return value === undefined ? [] : [{ gaugeValue, timestamp: new Date(time).toISOString() }];
      }),
    }));
    return HttpResponse.json({
      name: `service_${isGrouped ? 'operation_' : ''}${NAMES[metric]}`,
      type: 'GAUGE',
      metrics,
    });
  });
}

/** From 0 to 1, and the same for the same text. */
function shareOf(text: string): number {
  return [...text].reduce((hash, char) => (hash * 131 + char.charCodeAt(0)) % 9973, 7) / 9973;
}

/** Made-up traffic. Each hour has an incident, some minutes without calls, and some that the store lacks. */
export function madeUpValues(operationsOf: OperationsOf): ValueAt {
  function ofOperation({ metric, service, operation, quantile }: MetricAsked, time: number): number {
    const minutes = time / 60_000;
    const [size, pace] = [shareOf(operation + service), shareOf(service + operation)];
    const wave = 1 + 0.12 * Math.sin(minutes / 7 + size * 9) + 0.05 * Math.sin(minutes * 1.3 + pace * 9);
    const incident = size > 0.4 ? Math.exp(-(((minutes % 60) - 20) ** 2) / 18) : 0;
    if (metric === 'calls') return (0.5 + 40 * pace ** 2) * wave;
    if (metric === 'errors') return size > 0.4 ? 0.002 * wave + 0.09 * incident : 0;
    return (8 + 120 * size ** 2) * wave * (1 + quantile ** 4 * (2 + 6 * incident));
  }
  return (asked, time) => {
    const minute = Math.floor(time / 60_000) % 60;
    if (minute >= 41 && minute < 44) return undefined;
    if (minute >= 52 && minute < 54) return asked.metric === 'calls' ? 0 : NaN;
    if (asked.operation) return ofOperation(asked, time);
    const parts = operationsOf(asked.service, asked.spanKind).map((operation) => ({ ...asked, operation }));
    const rateOf = (part: MetricAsked): number => ofOperation({ ...part, metric: 'calls' }, time);
    const calls = parts.reduce((sum, part) => sum + rateOf(part), 0);
    if (asked.metric === 'calls') return calls;
    return parts.reduce((sum, part) => sum + ofOperation(part, time) * rateOf(part), 0) / calls;
  };
}
