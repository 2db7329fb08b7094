import { useEffect, useRef, useState } from 'react';
import { runJob } from '../worker/client';
import type { JobArgs, JobName, JobResult } from '../worker/jobs';
import { CANCELLED, toFailure, type Failure, type Progress } from '../worker/protocol';
import { recoverWorker, useRecoveries } from './workerRecovery';

export interface JobState<Result> {
  /** For the current arguments only. */
  result: Result | undefined;
  /** The newest result, even for earlier arguments: for screens that should not flicker while they wait. */
  latest: Result | undefined;
  pending: boolean;
  progress: Progress | undefined;
  failure: Failure | undefined;
  cancel: () => void;
  retry: () => void;
}

interface Outcome<Result> {
  request: string;
  done?: boolean;
  latest?: Result;
  progress?: Progress;
  failure?: Failure;
}

/** Runs a worker job whenever `args`, which must be JSON, change. The latest request wins; null runs nothing. */
export function useJob<Name extends JobName>(name: Name, args: JobArgs<Name> | null): JobState<JobResult<Name>> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<JobResult<Name>>>({ request: '' });
  const recoveries = useRecoveries();
  const running = useRef<AbortController>(undefined);
  const request = args === null ? '' : JSON.stringify([args, name, attempt, recoveries]);

  useEffect(() => {
    if (request === '') return;
    const controller = (running.current = new AbortController());
    const { signal } = controller;
    const report = (news: Partial<Outcome<JobResult<Name>>>): void => {
      if (!signal.aborted) setOutcome(({ latest }) => ({ request, latest, ...news }));
    };
    const [currentArgs] = JSON.parse(request) as [JobArgs<Name>];
    runJob(name, currentArgs, { signal, onProgress: (progress) => report({ progress }) }).then(
      (latest) => report({ latest, done: true }),
      (error: unknown) => report({ failure: toFailure(error) }),
    );
    return () => controller.abort();
  }, [name, request]);

  const current = outcome.request === request ? outcome : undefined;
  return {
    result: current?.done ? current.latest : undefined,
    latest: request === '' ? undefined : outcome.latest,
    pending: request !== '' && !current?.done && !current?.failure,
    progress: current?.progress,
    failure: current?.failure,
    cancel() {
      running.current?.abort();
      setOutcome(({ latest }) => ({ request, latest, failure: CANCELLED }));
    },
    retry() {
      recoverWorker();
      setAttempt((count) => count + 1);
    },
  };
}
