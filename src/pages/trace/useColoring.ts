import { useMemo } from 'react';
import type { SpanIndex } from '../../trace/table';
import { colorOf } from '../../ui/colors';
import type { OpenedTrace } from '../../worker/traceJobs';

export interface Coloring {
  colorOf: (span: SpanIndex) => string;
}

export function useColoring({ table }: OpenedTrace): Coloring {
  return useMemo(() => {
    const colors = table.services.map(colorOf);
    return { colorOf: (span) => colors[table.service[span]] };
  }, [table]);
}
