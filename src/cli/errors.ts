import { getSystemErrorMap } from 'node:util';

/** Something the user can put right. It ends the command with its message, if any, and no stack trace. */
export class CommandError extends Error {}

export const isSystemError = (error: unknown): error is NodeJS.ErrnoException =>
  error instanceof Error && 'code' in error && typeof error.code === 'string';

/** `connection refused`, without the call and the path that Node's message repeats. */
export function reasonOf(error: unknown): string {
  // A name with several addresses fails once for each.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  if (!isSystemError(error)) return error instanceof Error ? error.message : String(error);
  if (error.code === 'EISDIR') return 'is a folder, not a file';
  if (error.code === 'ENOTFOUND') return 'no such host';
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}
