import type { ReactElement } from 'react';
import { colorOf } from '../../ui/colors';
import { LongName } from '../../ui/LongName';
import type { Column } from '../../ui/table/DataTable';

export function nameColumn(label: string, nameAt: (row: number) => string): Column<'name'> {
  const cell = (row: number): ReactElement => (
    <>
      <span className="swatch" style={{ background: colorOf(nameAt(row)) }} />
      <LongName name={nameAt(row)} />
    </>
  );
  return { id: 'name', label, width: 100, grow: 1, cell, title: nameAt };
}
