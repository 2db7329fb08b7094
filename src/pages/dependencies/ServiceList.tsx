import type { ReactElement } from 'react';
import type { Service, ServiceGraph } from '../../analysis/services/serviceGraph';
import { formatCount } from '../../trace/wording';
import { DataTable, type Column } from '../../ui/table/DataTable';
import type { Sort } from '../../ui/table/sort';
import { shortCount } from '../graphs/labels';
import { nameColumn } from '../graphs/nameColumn';

export const SERVICE_COLUMNS = ['name', 'callsIn', 'callsOut'] as const;

type ColumnId = (typeof SERVICE_COLUMNS)[number];

export const BUSIEST_FIRST: Sort<ColumnId> = { column: 'callsIn', descending: true };

const collator = new Intl.Collator(undefined, { numeric: true });

export function sortServices({ services }: ServiceGraph, { column, descending }: Sort<ColumnId>): number[] {
  const compare = (a: Service, b: Service): number =>
    column === 'name' ? collator.compare(a.name, b.name) : a[column] - b[column];
  return [...services.keys()].sort((a, b) => compare(services[a], services[b]) * (descending ? -1 : 1));
}

interface ServiceListProps {
  graph: ServiceGraph;
  rows: number[];
  sort: Sort<ColumnId>;
  selected: number;
  onSort: (sort: Sort<ColumnId>) => void;
  onSelect: (service: number) => void;
}

export function ServiceList({ graph, rows, sort, selected, onSort, onSelect }: ServiceListProps): ReactElement {
  const at = (row: number): Service => graph.services[rows[row]];
  const count = (id: 'callsIn' | 'callsOut', label: string): Column<ColumnId> => ({
    id,
    label,
    width: id === 'callsIn' ? 72 : 82,
    numeric: true,
    cell: (row) => shortCount(at(row)[id]),
    title: (row) => formatCount(at(row)[id]),
  });
  return (
    <div className="service-list">
      <DataTable<ColumnId>
        label="All services"
        rowCount={rows.length}
        columns={[
          nameColumn('Service', (row) => at(row).name),
          count('callsIn', 'Calls in'),
          count('callsOut', 'Calls out'),
        ]}
        {...{ sort, onSort }}
        isSelected={(row) => rows[row] === selected}
        revealRow={rows.indexOf(selected)}
        onActivate={(row) => onSelect(rows[row])}
      />
    </div>
  );
}
