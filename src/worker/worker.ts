import { allowFiles } from './files/lookup';
import { createJob, type Job } from './job';
import { jobs, type JobName } from './jobs';
import { toFailure, type FromWorker, type ToWorker } from './protocol';
import { connect } from './source';
import { withOwnColumns } from './transfer';

const running = new Map<number, AbortController>();

const send = (message: FromWorker, transfer: ArrayBuffer[] = []): void => self.postMessage(message, { transfer });

async function run(id: number, name: JobName, args: unknown): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  const job = createJob(controller.signal, (progress) => send({ type: 'progress', id, progress }));
  try {
    const handler = jobs[name] as (args: unknown, job: Job) => unknown;
    const buffers: ArrayBuffer[] = [];
    send({ type: 'done', id, result: withOwnColumns(await handler(args, job), buffers) }, buffers);
  } catch (error) {
    send({ type: 'failed', id, failure: toFailure(error) });
  } finally {
    running.delete(id);
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'connect') connect(data.address);
  else if (data.type === 'allowFiles') allowFiles(data.isAllowed);
  else if (data.type === 'cancel') running.get(data.id)?.abort();
  else void run(data.id, data.name as JobName, data.args);
};
