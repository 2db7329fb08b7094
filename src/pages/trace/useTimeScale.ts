import { useMemo } from 'react';
import { findIdleGaps } from '../../analysis/layout/idleGaps';
import { scopeBounds } from '../../analysis/layout/rows';
import { extentOf, TimeScale } from '../../analysis/layout/timeScale';
import { useParam } from '../../store/urlParams';
import type { SpanIndex, SpanTable } from '../../trace/table';
import { rangeOfParam } from './viewParams';

export function useTimeScale(table: SpanTable, root: SpanIndex): TimeScale {
  const range = useParam('range');
  const shrinkGaps = useParam('gaps') === 'shrink';
  const whole = useMemo(() => {
    const bounds = scopeBounds(table, { root });
    const extent = extentOf(table, ...bounds);
    return new TimeScale(extent, extent, shrinkGaps ? findIdleGaps(table, ...bounds, extent) : []);
  }, [table, root, shrinkGaps]);
  return useMemo(() => whole.withRange(rangeOfParam(range, whole.extent)), [whole, range]);
}
