import { callsOf } from '../analysis/calls/calls';
import type { Finding } from '../analysis/findings/finding';
import { findingsOf } from '../analysis/findings/findings';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

export function findings({ handle }: { handle: TraceHandle }, job: Job): Promise<Finding[]> {
  return findingsOf(traceOf(handle), job.pace);
}

export function siblingCalls({ handle }: { handle: TraceHandle }, job: Job): Promise<Int32Array> {
  return callsOf(traceOf(handle)).amongSiblings(job.pace);
}
