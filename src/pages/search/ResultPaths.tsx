import type { ReactElement } from 'react';
import type { ServicePathFocus } from '../../analysis/services/servicePathSteps';
import type { ResultSummary } from '../../sources/summaries';
import { ALL_SERVICES } from '../../store/searchUrl';
import { setParams, useUrlParams } from '../../store/urlParams';
import { useCurrentSearch } from './useCurrentSearch';
import { PathsView } from '../paths/PathsView';

/** The paths of some search results. The focus is what was searched for, until another is chosen. */
export default function ResultPaths({ rows }: { rows: readonly ResultSummary[] }): ReactElement {
  const params = useUrlParams();
  const { service, operation } = useCurrentSearch().values;
  const chosen = params.get('focus');
  const focus: ServicePathFocus = chosen
    ? { service: chosen, operation: params.get('focusOp') ?? '' }
    : { service: service === ALL_SERVICES ? '' : service, operation };
  const onFocus = (to: ServicePathFocus): void => setParams({ focus: to.service, focusOp: to.operation, node: '' });
  return <PathsView {...{ rows, focus, onFocus }} offersFocus />;
}
