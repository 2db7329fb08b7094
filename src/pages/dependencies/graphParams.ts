import type { Side } from '../../analysis/services/serviceGraph';
import { countOf, oneOf } from '../../store/paramValues';

interface GraphParams {
  /** The focal service, or empty. */
  service: string;
  depth: number;
  side: Side;
  maxLinks: number | undefined;
  /** Layers are used only where the graph is small enough for them. */
  layout: 'layers' | 'forces';
  selected: string;
}

export function readGraphParams(params: URLSearchParams): GraphParams {
  return {
    service: params.get('service') ?? '',
    depth: countOf(params.get('depth'), 2),
    side: oneOf(params.get('side'), ['callers', 'callees'], 'both'),
    maxLinks: countOf(params.get('links'), 0) || undefined,
    layout: oneOf(params.get('layout'), ['forces'], 'layers'),
    selected: params.get('selected') ?? '',
  };
}
