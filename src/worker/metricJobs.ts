import {
  operationMetrics,
  resolutionFor,
  type OperationMetrics,
  type Resolution,
  type Series,
} from '../analysis/services/metrics';
import { lacking } from '../sources/errors';
import type { Metric, MetricQuery } from '../sources/jaeger/metrics';
import type { Job } from './job';
import { toFailure, type Failure } from './protocol';
import { server } from './source';

type MetricsRequest = Pick<MetricQuery, 'service' | 'spanKind' | 'endTs' | 'lookback'>;

const CHART_POINTS = 360;
const SPARKLINE_POINTS = 60;

interface Reply {
  byOperation: Map<string, Series>;
  failure?: Failure;
}

/** One metric that fails does not cost the user the others. It fails only if all do. */
async function getAll(
  query: Omit<MetricQuery, 'quantile'>,
  wanted: [Metric, quantile?: number][],
  { signal }: Job,
): Promise<Reply[]> {
  const source = await server();
  const replies = await Promise.all(
    wanted.map(async ([metric, quantile]): Promise<Reply> => {
      try {
        if (!source.metric) throw lacking('metrics');
        return { byOperation: await source.metric(metric, { ...query, quantile }, { signal }) };
      } catch (error) {
        return { byOperation: new Map(), failure: toFailure(error) };
      }
    }),
  );
  if (replies.every(({ failure }) => failure)) throw replies[0].failure;
  return replies;
}

export interface Measured {
  series: Series;
  failure?: Failure;
}

export type ServiceMetrics = Resolution & Record<'p50' | 'p75' | 'p95' | 'errors' | 'calls', Measured>;

/** Of the whole service where `operation` is empty. */
export async function serviceMetrics(
  { operation, ...request }: MetricsRequest & { operation: string },
  job: Job,
): Promise<ServiceMetrics> {
  const resolution = resolutionFor(request.lookback, CHART_POINTS);
  const replies = await getAll(
    { ...request, ...resolution, groupByOperation: operation !== '' },
    [['latencies', 0.5], ['latencies', 0.75], ['latencies', 0.95], ['errors'], ['calls']],
    job,
  );
  const [p50, p75, p95, errors, calls] = replies.map(({ byOperation, failure }) => ({
    series: byOperation.get(operation) ?? [],
    failure,
  }));
  return { ...resolution, p50, p75, p95, errors, calls };
}

interface OperationList {
  operations: OperationMetrics[];
  /** Why a column is empty. */
  failure?: Failure;
}

export async function listOperationMetrics(request: MetricsRequest, job: Job): Promise<OperationList> {
  const resolution = resolutionFor(request.lookback, SPARKLINE_POINTS);
  const query = { ...request, ...resolution, groupByOperation: true };
  const replies = await getAll(query, [['latencies', 0.95], ['calls'], ['errors']], job);
  const [latency, calls, errors] = replies.map(({ byOperation }) => byOperation);
  return {
    operations: operationMetrics({ latency, calls, errors }, resolution.step),
    failure: replies.find(({ failure }) => failure)?.failure,
  };
}
