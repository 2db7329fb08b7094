import { useState } from 'react';
import { useJob, type JobState } from '../../../store/useJob';
import type { JobArgs, JobName, JobResult } from '../../../worker/jobs';
import type { TraceHandle } from '../../../worker/openTraces';

/** Like `useJob`, but `latest` is never about the table from before a refresh, whose span indexes mean other spans. */
export function useViewJob<Name extends JobName>(
  name: Name,
  args: (JobArgs<Name> & { handle: TraceHandle }) | null,
): JobState<JobResult<Name>> {
  const job = useJob(name, args);
  const [answered, setAnswered] = useState<TraceHandle>();
  if (job.result !== undefined && answered !== args?.handle) setAnswered(args?.handle);
  return { ...job, latest: job.result ?? (answered === args?.handle ? job.latest : undefined) };
}
