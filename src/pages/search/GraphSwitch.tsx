// The switch between the results' table and their graphs. The graphs' own code is not part of the search page's.
import { Network, Route } from 'lucide-react';
import type { ReactElement } from 'react';
import { setParams, useParam } from '../../store/urlParams';
import { lazyComponent } from '../../ui/lazyComponent';
import { Waiting } from '../../ui/Status';

const Loading = (): ReactElement => <Waiting title="Loading" />;

const GRAPHS = [
  {
    view: 'map',
    label: 'Map',
    Icon: Network,
    hint: 'Draw the services of these traces, with the latency and failures of their calls',
    Graph: lazyComponent(() => import('./ResultMap'), Loading),
  },
  {
    view: 'ddg',
    label: 'Paths',
    Icon: Route,
    hint: 'Draw the paths that these traces take through the services',
    Graph: lazyComponent(() => import('./ResultPaths'), Loading),
  },
];

/** The one that takes the table's place, if any. */
export function useResultGraph(): (typeof GRAPHS)[number] | undefined {
  const current = useParam('view');
  return GRAPHS.find(({ view }) => view === current);
}

export function GraphSwitch(): ReactElement[] {
  const current = useResultGraph()?.view;
  return GRAPHS.map(({ view, label, Icon, hint }) => (
    <button
      key={view}
      className="button quiet"
      title={hint}
      aria-pressed={view === current}
      onClick={() => setParams({ view: view === current ? '' : view })}
    >
      <Icon />
      {label}
    </button>
  ));
}
