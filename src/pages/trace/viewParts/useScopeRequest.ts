import type { ScopeRequest } from '../../../worker/scope';
import { useParam, useTraceView } from '../context';

export function useScopeRequest(): ScopeRequest {
  const { trace, scope } = useTraceView();
  return { handle: trace.handle, q: useParam('q'), svcFilter: useParam('svcFilter'), root: scope.root };
}
