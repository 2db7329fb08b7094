import { X } from 'lucide-react';
import type { CSSProperties, ReactElement, ReactNode } from 'react';
import type { LinkFigures, ServiceGraph, ServiceLink } from '../../analysis/services/serviceGraph';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import { IconButton } from '../../ui/IconButton';
import { DataTable, type Column } from '../../ui/table/DataTable';
import './graphPane.css';
import { failedShare } from './linkText';
import { nameColumn } from './nameColumn';

export interface ServiceLinksProps {
  graph: ServiceGraph;
  service: number;
  /** -1 selects none. */
  onSelect: (service: number) => void;
}

const FIGURES: [label: string, width: number, text: (figures: LinkFigures) => string][] = [
  ['Median', 66, ({ median }) => formatDuration(median)],
  ['p95', 62, ({ p95 }) => formatDuration(p95)],
  ['Failed', 56, failedShare],
];

const WAYS = {
  inbound: { label: 'Callers', noun: 'caller', end: 'from', total: 'callsIn' },
  outbound: { label: 'Callees', noun: 'callee', end: 'to', total: 'callsOut' },
} as const;

/** It stays when empty, so that the keyboard's focus is not lost on the way from one service to the next. */
function Neighbors({ graph, service, way, onSelect }: ServiceLinksProps & { way: keyof typeof WAYS }): ReactElement {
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
  const isMeasured = graph.links.some(({ figures }) => figures);
  const figureColumns = FIGURES.map(([label, width, text]): Column<string> => {
    const cell = (row: number): string => (at(row).figures ? text(at(row).figures!) : '–');
    return { id: label, label, width, numeric: true, cell };
  });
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
            width: isMeasured ? 54 : 110,
            numeric: true,
            cell: (row) => formatCount(at(row).calls),
            bar: (row) => at(row).calls / graph.services[service][total],
          },
          ...(isMeasured ? figureColumns : []),
        ]}
        onActivate={(row) => onSelect(at(row)[end])}
      />
    </div>
  );
}

/** A service's name, any actions, and its callers and callees. */
export function ServiceLinks({ children, ...props }: ServiceLinksProps & { children?: ReactNode }): ReactElement {
  const { name } = props.graph.services[props.service];
  return (
    <section className="service-details" aria-label="Selected service">
      <div className="pane-head">
        <div>
          <span className="swatch" style={{ background: colorOf(name) }} />
          <h2>{name}</h2>
          <IconButton small icon={X} label="Close the details" onClick={() => props.onSelect(-1)} />
        </div>
        {children && <div className="pane-actions">{children}</div>}
      </div>
      <Neighbors {...props} way="inbound" />
      <Neighbors {...props} way="outbound" />
    </section>
  );
}
