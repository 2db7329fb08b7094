import { useAppDispatch } from '../../store/hooks';
import { showNotice } from '../../store/notices';
import type { TraceState } from '../../store/useTrace';
import { sameTrace } from '../../trace/ids';
import { useFileTaker } from '../files/fileTaker';
import { SIDES, type Side } from './address';

const MANY_TRACES = 'The traces are listed under “Opened files” when you choose A or B.';

/** Two traces become A and B. One goes to the side that it was dropped on, or else to one that lacks a trace, or to B. */
export function useDroppedTraces(
  pair: Record<Side, string>,
  sources: Record<Side, TraceState>,
  choose: (chosen: Partial<Record<Side, string>>) => void,
): void {
  const dispatch = useAppDispatch();
  function sideFor(traceId: string, target: Element | undefined): Side {
    const aimedAt = target?.closest<HTMLElement>('[data-takes]')?.dataset.takes;
    return (
      SIDES.find((side) => side === aimedAt) ??
      SIDES.find((side) => sameTrace(pair[side], traceId)) ??
      SIDES.find((side) => !pair[side] || sources[side].failure) ??
      'b'
    );
  }
  useFileTaker({
    invitation: 'Drop to compare',
    take({ fewTraceIds: [first, second] }, target) {
      if (first === undefined) return void dispatch(showNotice({ kind: 'info', text: MANY_TRACES }));
      target?.closest('dialog')?.close();
      const next = {
        ...pair,
        ...(second === undefined ? { [sideFor(first, target)]: first } : { a: first, b: second }),
      };
      // The files may hold a trace that was not found, or more of it.
      for (const side of SIDES)
        if ([first, second ?? first].some((id) => sameTrace(id, pair[side]))) sources[side].reload();
      if (SIDES.some((side) => !sameTrace(next[side], pair[side]))) choose({ a: next.a, b: next.b });
    },
  });
}
