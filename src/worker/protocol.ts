import type { SourceAddress } from '../sources/kinds';

/** An error as plain data, which can cross from the worker and sit in the store. */
export interface Failure {
  /** The `reason` of a `SourceError` or `FormatError`; `cancelled`; or `internal` for a fault of ours. */
  reason: string;
  message: string;
}

/** `total` is null where it is not known. */
export interface Progress {
  done: number;
  total: number | null;
}

/** Where jobs get their traces, and whether opened files are among those places. */
export type Setting = { type: 'connect'; address: SourceAddress } | { type: 'allowFiles'; isAllowed: boolean };

export type ToWorker =
  Setting | { type: 'run'; id: number; name: string; args: unknown } | { type: 'cancel'; id: number };

export type FromWorker =
  | { type: 'progress'; id: number; progress: Progress }
  | { type: 'done'; id: number; result: unknown }
  | { type: 'failed'; id: number; failure: Failure };

export const CANCELLED: Failure = { reason: 'cancelled', message: 'Canceled.' };

export const WORKER_STOPPED: Failure = {
  reason: 'worker-stopped',
  message: "Spoor's background worker stopped, or its code could not be loaded. Try again, or reload the page.",
};

export function toFailure(error: unknown): Failure {
  const { reason, message, name } = Object(error) as Partial<Failure & Error>;
  if (name === 'AbortError') return CANCELLED;
  return { reason: typeof reason === 'string' ? reason : 'internal', message: message ?? String(error) };
}
