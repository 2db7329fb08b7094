import { store } from '../../../store/store';
import { ODDITIES } from '../../../trace/oddities';
import { Flag, type SpanTable } from '../../../trace/table';
import { useCommands } from '../commands';
import { useTraceView } from '../context';

/** Anchors are left out: tracers make them on purpose, and their bars say what they are. */
export const KINDS_OF_ODD = [
  ...ODDITIES.filter(({ flag }) => flag !== Flag.Anchor),
  { flag: Flag.HasWarnings, label: 'warnings from the source' },
];

export const ANY_ODD = KINDS_OF_ODD.reduce((all, { flag }) => all | flag, 0);

export function countFlagged({ flags, allFlags }: SpanTable, flag: number): number {
  if (!(allFlags & flag)) return 0;
  let count = 0;
  for (let span = 0; span < flags.length; span++) if (flags[span] & flag) count++;
  return count;
}

/** Each call shows the next span after the cursor that has the flag, and wraps around. */
export function useShowNext(): (flag: number) => void {
  const { trace, showSpan } = useTraceView();
  const { count, flags } = trace.table;
  return (flag) => {
    const cursor = store.getState().traceView.cursor ?? -1;
    for (let step = 1; step <= count; step++) {
      const span = (cursor + step) % count;
      if (flags[span] & flag) return showSpan(span);
    }
  };
}

export function useFlagCommands(): void {
  const showNext = useShowNext();
  useCommands([
    { label: 'Next failed span', keys: ['e'], run: () => showNext(Flag.Error) },
    { label: 'Next odd span', run: () => showNext(ANY_ODD) },
  ]);
}
