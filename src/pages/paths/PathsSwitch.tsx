// All of the paths view that is in the search page's own code.
import { Route } from 'lucide-react';
import type { ReactElement } from 'react';
import { lazyComponent } from '../../ui/lazyComponent';
import { Waiting } from '../../ui/Status';
import { useUrlParams } from '../parts/useUrlParams';

export const LazyResultPaths = lazyComponent(
  () => import('./ResultPaths'),
  () => <Waiting title="Loading" />,
);

export const useShowsPaths = (): boolean => useUrlParams()[0].get('view') === 'ddg';

export function PathsSwitch(): ReactElement {
  const [, change] = useUrlParams();
  const isOn = useShowsPaths();
  return (
    <button
      className="button quiet"
      title="Draw the paths that these traces take through the services"
      aria-pressed={isOn}
      onClick={() => change({ view: isOn ? '' : 'ddg' })}
    >
      <Route />
      Paths
    </button>
  );
}
