import { useMemo, type ReactElement } from 'react';
import type { ServiceGraph } from '../../analysis/services/serviceGraph';
import { setParams, useParam, useUrlParams } from '../../store/urlParams';
import { sortOfParam, sortParam } from '../../ui/table/sort';
import { FindField } from '../toolbar/FindField';
import { nameMatcher } from '../toolbar/matchNames';
import { readGraphParams } from './graphParams';
import { ServiceDetails, type ServiceRoutes } from './ServiceDetails';
import { BUSIEST_FIRST, SERVICE_COLUMNS, ServiceList, sortServices } from './ServiceList';
import { ServiceMap } from './ServiceMap';

interface ServiceBrowserProps {
  graph: ServiceGraph;
  routes: ServiceRoutes;
  periodText: string;
}

/** The drawing, and beside it a list of every service, whether drawn or not. */
export function ServiceBrowser({ graph, routes, periodText }: ServiceBrowserProps): ReactElement {
  const params = useUrlParams();
  const findText = useParam('uiFind');
  const setFindText = (text: string): void => setParams({ uiFind: text });
  const selected = graph.indexOf.get(readGraphParams(params).selected) ?? -1;
  const select = (service: number): void => setParams({ selected: graph.services[service]?.name });

  const order = params.get('sort') ?? '';
  const sort = useMemo(() => sortOfParam(order, SERVICE_COLUMNS, BUSIEST_FIRST), [order]);
  const sorted = useMemo(() => sortServices(graph, sort), [graph, sort]);
  const matches = useMemo(() => {
    const isMatch = nameMatcher(findText);
    return isMatch ? sorted.filter((service) => isMatch(graph.services[service].name)) : undefined;
  }, [graph, sorted, findText]);

  return (
    <div className="graph-split">
      <ServiceMap {...{ graph, matches, selected, periodText }} onSelect={select} />
      <aside className="graph-pane" aria-label="Services">
        <div className="toolbar service-finder">
          <FindField
            label="Find services"
            text={findText}
            onChange={setFindText}
            {...{ matches, selected }}
            onSelect={select}
          />
        </div>
        <ServiceList
          {...{ graph, sort, selected }}
          rows={matches ?? sorted}
          onSort={(to) => setParams({ sort: sortParam(to) })}
          onSelect={select}
        />
        {selected >= 0 && <ServiceDetails {...{ graph, routes }} service={selected} onSelect={select} />}
      </aside>
    </div>
  );
}
