import type { Trace } from '../trace/buildTrace';
import { traceOf } from './openTraces';
import type { ScopeRequest } from './scope';

type Remember<Result> = (request: ScopeRequest, options: unknown, work: () => Promise<Result>) => Promise<Result>;

/** Keeps one result for each open trace, so that sorting or exporting a table does not work it out again. */
export function lastResult<Result>(): Remember<Result> {
  const kept = new WeakMap<Trace, { key: string; result: Result }>();
  return async ({ handle, q, svcFilter, root }, options, work) => {
    const trace = traceOf(handle);
    const key = JSON.stringify([q, svcFilter, root, options]);
    const last = kept.get(trace);
    if (last?.key === key) return last.result;
    const result = await work();
    kept.set(trace, { key, result });
    return result;
  };
}
