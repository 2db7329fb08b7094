import { createContext, use, useMemo, type ReactElement, type ReactNode } from 'react';
import { attributeLinks, namesToInherit, type Link, type LinkRequest } from '../../../config/links';
import { useConfig } from '../../../store/useConfig';
import { useJob } from '../../../store/useJob';
import type { Span } from '../../../trace/span';
import { useTraceView } from '../context';

type LinksOf = (request: Pick<LinkRequest, 'scope' | 'list' | 'attribute'>) => Link[];

const SpanLinksContext = createContext<LinksOf>(() => []);

export const useLinksOf = (): LinksOf => use(SpanLinksContext);

/** Applies the link patterns to one span, asking the worker for the values that only its ancestors have. */
export function SpanLinksProvider({ span, children }: { span: Span; children: ReactNode }): ReactElement {
  const config = useConfig();
  const { table, handle } = useTraceView().trace;
  const names = useMemo(() => namesToInherit(config, span), [config, span]);
  const { result } = useJob('inheritedValues', names.length > 0 ? { handle, span: span.index, names } : null);
  const linksOf = useMemo(
    (): LinksOf => (request) =>
      attributeLinks(config, { ...request, table, span, inherited: (name) => result?.get(name) }),
    [config, table, span, result],
  );
  return <SpanLinksContext value={linksOf}>{children}</SpanLinksContext>;
}
