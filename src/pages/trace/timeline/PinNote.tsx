import { ArrowDown } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SpanIndex } from '../../../trace/table';
import { plural } from '../../../trace/wording';
import { useTraceView } from '../context';
import { setOverview, useIsOverview } from './OverviewSwitch';

/** Stands between the rows on screen and the pinned row, and says how far apart they are. */
export function PinNote({ span, rowsDown }: { span: SpanIndex; rowsDown: number }): ReactElement {
  const { showSpan, scope } = useTraceView();
  const offersOverview = !useIsOverview() && !scope.matches;
  return (
    <div className="pin-note">
      <button className="link" onClick={() => showSpan(span)}>
        <ArrowDown /> The headline's span, {plural(rowsDown, 'row')} down
      </button>
      {offersOverview && (
        <button className="link" onClick={() => setOverview(true)}>
          Show the overview
        </button>
      )}
    </div>
  );
}
