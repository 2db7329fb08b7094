import { useLayoutEffect } from 'react';
import type { OpenOutcome } from '../../worker/files/fileJobs';

/** A page that uses the files which are dropped or pasted on it, instead of being left for them. */
interface FileTaker {
  /** For the overlay, such as `Drop to compare`. */
  invitation: string;
  /** `target` is where they were dropped or pasted. */
  take: (outcome: OpenOutcome, target: Element | undefined) => void;
}

let current: FileTaker | undefined;

export const fileTaker = (): FileTaker | undefined => current;

export function useFileTaker(taker: FileTaker): void {
  useLayoutEffect(() => {
    current = taker;
    return () => (current = undefined);
  });
}
