import type { SourceAddress } from '../sources/kinds';
import type { JobArgs, JobName, JobResult } from './jobs';
import { CANCELLED, type Failure, type FromWorker, type Progress, type ToWorker } from './protocol';

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Waiter extends JobOptions {
  resolve: (result: never) => void;
  reject: (failure: Failure) => void;
}

declare global {
  /** Started by index.html, before this code has loaded. */
  var earlyWorker: Worker | undefined;
}

const waiters = new Map<number, Waiter>();
let worker: Worker | undefined;
let lastId = 0;
let address: SourceAddress | undefined;

function receive({ data }: MessageEvent<FromWorker>): void {
  const waiter = waiters.get(data.id);
  if (data.type === 'progress') return waiter?.onProgress?.(data.progress);
  waiters.delete(data.id);
  if (data.type === 'done') waiter?.resolve(data.result as never);
  else waiter?.reject(data.failure);
}

function failAll(): void {
  const message = "Spoor's background worker stopped, or its code could not be loaded. Reload the page.";
  for (const waiter of waiters.values()) waiter.reject({ reason: 'internal', message });
  waiters.clear();
  worker?.terminate();
  worker = undefined;
}

function send(message: ToWorker): void {
  if (!worker) {
    worker = globalThis.earlyWorker ?? new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    globalThis.earlyWorker = undefined;
    worker.onmessage = receive;
    worker.onerror = worker.onmessageerror = failAll;
    if (address) send({ type: 'connect', address });
  }
  worker.postMessage(message);
}

/** Says where jobs get their traces, also to any worker that is started later. */
export function selectSource(chosen: SourceAddress): void {
  address = chosen;
  if (worker) send({ type: 'connect', address });
}

/** Runs a job in the worker. It rejects with a `Failure`, at once if `signal` aborts. */
export function runJob<Name extends JobName>(
  name: Name,
  args: JobArgs<Name>,
  options: JobOptions = {},
): Promise<JobResult<Name>> {
  return new Promise((resolve, reject) => {
    if (options.signal?.aborted) return reject(CANCELLED);
    const id = ++lastId;
    waiters.set(id, { ...options, resolve, reject });
    send({ type: 'run', id, name, args });
    options.signal?.addEventListener('abort', () => {
      if (!waiters.delete(id)) return;
      send({ type: 'cancel', id });
      reject(CANCELLED);
    });
  });
}
