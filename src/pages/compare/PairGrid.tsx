import { useEffect, useEffectEvent, type CSSProperties, type ReactElement, type RefObject } from 'react';
import { lastAtMost } from '../../analysis/lists';
import { type Rows } from '../../analysis/rows';
import { NO_SPAN } from '../../trace/table';
import { formatCount } from '../../trace/wording';
import { useVirtualRows } from '../../ui/useVirtualRows';
import { useFoundSpans, useSelectedSpan, useTraceView } from '../trace/context';
import { indentationFor } from '../trace/timeline/indentation';
import { rowElementId } from '../trace/timeline/SpanRow';
import { useGridNavigation } from '../trace/timeline/useGridNavigation';
import type { RowActions } from '../trace/timeline/useRows';
import { PairRow, type Track } from './PairRow';
import type { ChangeColumn } from './useChangeColumns';

/** As `--row-height`. */
const ROW_PX = 24;

interface PairGridProps {
  scroller: RefObject<HTMLDivElement | null>;
  rows: Rows & RowActions;
  tracks: Track[];
  columns: ChangeColumn[];
  namePx: number;
}

export function PairGrid({ scroller, rows, tracks, columns, namePx }: PairGridProps): ReactElement {
  const { trace, scope } = useTraceView();
  const { spans: shown } = rows;
  const selected = useSelectedSpan();
  const found = useFoundSpans();
  const virtual = useVirtualRows(scroller, shown.length, ROW_PX);
  const { first, last, height } = virtual;
  const { cursorRow, ...handlers } = useGridNavigation(rows, virtual);

  // The details open below the rows, perhaps over the one that was clicked, and the filter moves rows.
  const keepInView = useEffectEvent(() => {
    if (height > 0 && shown[cursorRow] === selected) virtual.scrollToRow(cursorRow);
  });
  useEffect(() => keepInView(), [height, scope]);

  const topDepth = scope.root === NO_SPAN ? 0 : trace.table.depth[scope.root];
  const levelOf = (row: number): number => trace.table.depth[row] - topDepth;
  const levels = Array.from(shown.subarray(virtual.firstInView, virtual.lastInView), levelOf);
  const { base, stepPx, indentOf } = indentationFor(trace.overview.depth - 1 - topDepth, levels, namePx);
  const placement = { top: virtual.offset, '--step': `${stepPx}px` };
  return (
    <>
      <div
        ref={scroller}
        className="span-grid"
        role="treegrid"
        aria-label="Spans of A and B"
        aria-rowcount={shown.length}
        aria-activedescendant={cursorRow >= first && cursorRow < last ? rowElementId(shown[cursorRow]) : undefined}
        tabIndex={0}
        {...handlers}
      >
        <div className="grid-spacer" style={{ height: virtual.scrollHeight }}>
          <div className="grid-rows" style={placement as CSSProperties}>
            {Array.from(shown.subarray(first, last), (row, at) => (
              <PairRow
                key={row}
                {...{ row, tracks, columns }}
                position={first + at}
                level={levelOf(row)}
                indentPx={indentOf(levelOf(row))}
                collapsed={rows.isCollapsed(row)}
                selected={row === selected}
                isCursor={first + at === cursorRow}
                found={found[lastAtMost(found, row)] === row}
              />
            ))}
          </div>
        </div>
      </div>
      {base > 0 && <span className="chip depth-note">from level {formatCount(base + 1)}</span>}
    </>
  );
}
