import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query/react';
import { runJob, type JobOptions } from '../worker/client';
import type { JobArgs, JobName, JobResult } from '../worker/jobs';
import { toFailure, type Failure } from '../worker/protocol';
import { addMiddleware, rootReducer, store } from './store';

/**
 * The cache for what the server answers. Each page adds its own endpoints with `injectEndpoints`. It joins the store
 * when first imported, so the trace page does without it.
 */
export const api = createApi({ baseQuery: fakeBaseQuery<Failure>(), endpoints: () => ({}) });

rootReducer.inject(api);
addMiddleware(api.middleware);
// An injected reducer has no state until some action has passed through it.
store.dispatch({ type: 'api/joined' });

/** A worker job as the result of a `queryFn`. */
export async function queryJob<Name extends JobName>(
  name: Name,
  args: JobArgs<Name>,
  options?: JobOptions,
): Promise<{ data: JobResult<Name> } | { error: Failure }> {
  try {
    return { data: await runJob(name, args, options) };
  } catch (error) {
    return { error: toFailure(error) };
  }
}
