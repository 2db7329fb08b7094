import { memo, useMemo, type ReactElement } from 'react';
import type { ClockMove } from '../../../analysis/timing/clockSkew';
import { setParams, useParam } from '../../../store/urlParams';
import { Flag, labelOf, type SpanTable } from '../../../trace/table';
import { formatDuration } from '../../../trace/time';
import { formatCount, plural } from '../../../trace/wording';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { switchLabel, useCommands } from '../commands';
import { useTraceView } from '../context';

const MAX_LISTED = 50;

function reachesOutsideOtherService({ count, flags, allFlags, parent, service }: SpanTable): boolean {
  if (!(allFlags & Flag.OutsideParent)) return false;
  for (let span = 0; span < count; span++) {
    if (flags[span] & Flag.OutsideParent && service[span] !== service[parent[span]]) return true;
  }
  return false;
}

function Moves({ moves }: { moves: ClockMove[] }): ReactElement {
  const { trace, showSpan } = useTraceView();
  if (moves.length === 0) return <span className="muted">No span had to move.</span>;
  const farthestFirst = moves.toSorted((a, b) => Math.abs(b.by) - Math.abs(a.by));
  const items = (): MenuEntry[] => [
    ...farthestFirst.slice(0, MAX_LISTED).map(({ span, by, spans }) => {
      const others = spans > 1 ? ` and ${formatCount(spans - 1)} below it` : '';
      const label = `${labelOf(trace.table, span)}${others}: ${formatDuration(Math.abs(by))} ${by > 0 ? 'later' : 'earlier'}`;
      return { label, onSelect: () => showSpan(span) };
    }),
    ...(moves.length > MAX_LISTED ? [{ label: `and ${plural(moves.length - MAX_LISTED, 'smaller move')}` }] : []),
  ];
  const moved = moves.reduce((sum, { spans }) => sum + spans, 0);
  return (
    <MenuButton className="chip warning" items={items}>
      Moved {plural(moved, 'span')} by up to {formatDuration(Math.abs(farthestFirst[0].by))}
    </MenuButton>
  );
}

/** The switch for clock-skew correction, on traces where it could matter, and what it moved. */
export const ClockSkew = memo(function ClockSkew(): ReactElement | null {
  const { table, clockMoves } = useTraceView().trace;
  const on = useParam('skew') === '1';
  const suspect = useMemo(() => reachesOutsideOtherService(table), [table]);
  const toggle = (): void => setParams({ skew: on ? '' : '1' });
  useCommands([{ label: switchLabel('Correct clock skew', on), run: toggle }]);
  if (!on && !suspect) return null;
  return (
    <>
      <label className="switch">
        <input type="checkbox" role="switch" checked={on} onChange={toggle} />
        Correct clock skew
      </label>
      {clockMoves && <Moves moves={clockMoves} />}
    </>
  );
});
