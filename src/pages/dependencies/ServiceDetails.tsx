import { Crosshair, Route, Search } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { pushParams, useUrlParams } from '../../store/urlParams';
import { ServiceLinks, type ServiceLinksProps } from '../graphs/ServiceLinks';
import { readGraphParams } from './graphParams';

/** Where a service's links lead, which depends on the source of the graph. */
export interface ServiceRoutes {
  traces: (service: string) => { path: string; label: string };
  paths: (service: string) => string;
}

export function ServiceDetails({ routes, ...props }: ServiceLinksProps & { routes: ServiceRoutes }): ReactElement {
  const params = useUrlParams();
  const { name, peer } = props.graph.services[props.service];
  const isFocal = readGraphParams(params).service === name;
  const traces = routes.traces(name);
  return (
    <ServiceLinks {...props}>
      <button className="button" aria-pressed={isFocal} onClick={() => pushParams({ service: isFocal ? '' : name })}>
        <Crosshair /> Focus
      </button>
      {peer ? (
        <span className="muted">It sent no spans. Its callers have the traces.</span>
      ) : (
        <>
          <Link className="button" to={traces.path}>
            <Search /> {traces.label}
          </Link>
          <Link className="button" to={routes.paths(name)}>
            <Route /> Paths
          </Link>
        </>
      )}
    </ServiceLinks>
  );
}
