import { endOf, NO_SPAN, type SpanIndex } from '../../trace/table';
import { useScale, useTraceView } from './context';

/** A span of no duration gets the narrowest range there is. `NO_SPAN` zooms out. */
export function useZoomToSpan(): (span: SpanIndex) => void {
  const { trace, setRange } = useTraceView();
  const { table } = trace;
  const scale = useScale();
  return (span) => {
    if (span === NO_SPAN) return setRange(null);
    setRange(scale.rangeBetween(scale.fractionOf(table.start[span]), scale.fractionOf(endOf(table, span))));
  };
}
