// All of the paths view that is in the search page's own code.
import { Route } from 'lucide-react';
import type { ReactElement } from 'react';
import { setParams, useParam } from '../../store/urlParams';
import { lazyComponent } from '../../ui/lazyComponent';
import { Waiting } from '../../ui/Status';

export const LazyResultPaths = lazyComponent(
  () => import('./ResultPaths'),
  () => <Waiting title="Loading" />,
);

export const useShowsPaths = (): boolean => useParam('view') === 'ddg';

export function PathsSwitch(): ReactElement {
  const isOn = useShowsPaths();
  return (
    <button
      className="button quiet"
      title="Draw the paths that these traces take through the services"
      aria-pressed={isOn}
      onClick={() => setParams({ view: isOn ? '' : 'ddg' })}
    >
      <Route />
      Paths
    </button>
  );
}
