import type { JobArgs, JobName, JobResult } from './jobs';
import {
  CANCELLED,
  WORKER_STOPPED,
  type Failure,
  type FromWorker,
  type Progress,
  type Setting,
  type ToWorker,
} from './protocol';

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
const stopListeners: (() => void)[] = [];
let worker: Worker | undefined;
let lastId = 0;
const settings = new Map<Setting['type'], Setting>();

function receive({ data }: MessageEvent<FromWorker>): void {
  const waiter = waiters.get(data.id);
  if (data.type === 'progress') return waiter?.onProgress?.(data.progress);
  waiters.delete(data.id);
  if (data.type === 'done') waiter?.resolve(data.result as never);
  else waiter?.reject(data.failure);
}

/** Gives up on the worker, and with it all that it held. The next job starts another. */
function failAll(): void {
  for (const waiter of waiters.values()) waiter.reject(WORKER_STOPPED);
  waiters.clear();
  worker?.terminate();
  worker = undefined;
  for (const listener of stopListeners) listener();
}

export function onWorkerStop(listener: () => void): void {
  stopListeners.push(listener);
}

function send(message: ToWorker): void {
  if (!worker) {
    worker = globalThis.earlyWorker ?? new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    globalThis.earlyWorker = undefined;
    worker.onmessage = receive;
    worker.onerror = worker.onmessageerror = failAll;
    for (const setting of settings.values()) worker.postMessage(setting);
  }
  worker.postMessage(message);
}

/** Also reaches any worker that is started later. */
export function configureWorker(setting: Setting): void {
  settings.set(setting.type, setting);
  worker?.postMessage(setting);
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
