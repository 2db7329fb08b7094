import { Crosshair, Route, Search, X } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import { Link } from 'react-router';
import type { ServiceGraph, ServiceLink } from '../../analysis/services/serviceGraph';
import { pushParams, useUrlParams } from '../../store/urlParams';
import { formatCount, plural } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import { IconButton } from '../../ui/IconButton';
import { DataTable } from '../../ui/table/DataTable';
import { readGraphParams } from './graphParams';
import { nameColumn } from './ServiceList';

/** Where a service's links lead, which depends on the source of the graph. */
export interface ServiceRoutes {
  traces: (service: string) => { path: string; label: string };
  paths: (service: string) => string;
}

interface DetailsProps {
  graph: ServiceGraph;
  service: number;
  /** -1 selects none. */
  onSelect: (service: number) => void;
}

const WAYS = {
  inbound: { label: 'Callers', noun: 'caller', end: 'from', total: 'callsIn' },
  outbound: { label: 'Callees', noun: 'callee', end: 'to', total: 'callsOut' },
} as const;

/** It stays when empty, so that the keyboard's focus is not lost on the way from one service to the next. */
function Neighbours({ graph, service, way, onSelect }: DetailsProps & { way: keyof typeof WAYS }): ReactElement {
  const { label, noun, end, total } = WAYS[way];
  const links = graph.services[service][way];
  const at = (row: number): ServiceLink => graph.links[links[row]];
  const nameAt = (row: number): string => graph.services[at(row)[end]].name;
  const names = nameColumn(plural(links.length, noun), nameAt);
  const nameCell = (row: number): ReactElement => (
    <>
      {names.cell(row)}
      {at(row)[end] === service && <span className="muted">itself</span>}
    </>
  );
  return (
    <div className="neighbours" style={{ '--rows': links.length + 1 } as CSSProperties}>
      <DataTable
        label={label}
        rowCount={links.length}
        columns={[
          { ...names, cell: nameCell },
          {
            id: 'calls',
            label: 'Calls',
            width: 110,
            numeric: true,
            cell: (row) => formatCount(at(row).calls),
            bar: (row) => at(row).calls / graph.services[service][total],
          },
        ]}
        onActivate={(row) => onSelect(at(row)[end])}
      />
    </div>
  );
}

export function ServiceDetails({ routes, ...props }: DetailsProps & { routes: ServiceRoutes }): ReactElement {
  const params = useUrlParams();
  const { name } = props.graph.services[props.service];
  const isFocal = readGraphParams(params).service === name;
  const traces = routes.traces(name);
  return (
    <section className="service-details" aria-label="Selected service">
      <div className="pane-head">
        <div>
          <span className="swatch" style={{ background: colorOf(name) }} />
          <h2>{name}</h2>
          <IconButton small icon={X} label="Close the details" onClick={() => props.onSelect(-1)} />
        </div>
        <div className="pane-actions">
          <button
            className="button"
            aria-pressed={isFocal}
            onClick={() => pushParams({ service: isFocal ? '' : name })}
          >
            <Crosshair /> Focus
          </button>
          <Link className="button" to={traces.path}>
            <Search /> {traces.label}
          </Link>
          <Link className="button" to={routes.paths(name)}>
            <Route /> Paths
          </Link>
        </div>
      </div>
      <Neighbours {...props} way="inbound" />
      <Neighbours {...props} way="outbound" />
    </section>
  );
}
