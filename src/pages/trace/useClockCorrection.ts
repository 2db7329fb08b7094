import { useMemo } from 'react';
import { useParam } from '../../store/urlParams';
import { useJob } from '../../store/useJob';
import type { OpenedTrace } from '../../worker/traceJobs';

/** The trace with its clocks corrected if the URL has `skew=1`; until that is ready, as recorded. */
export function useClockCorrection(recorded: OpenedTrace): OpenedTrace {
  const { result, failure } = useJob('correctSkew', useParam('skew') === '1' ? { handle: recorded.handle } : null);
  return useMemo(() => {
    if (failure)
      return { ...recorded, notices: [...recorded.notices, `Clocks were not corrected. ${failure.message}`] };
    return result ? { ...recorded, ...result } : recorded;
  }, [recorded, result, failure]);
}
