import type { ReactElement } from 'react';
import type { Subject } from '../../analysis/calls/subject';
import { lastAtMost } from '../../analysis/common/lists';
import { nameOf, serviceOf, type SpanIndex } from '../../trace/table';
import { formatDuration, formatExactDuration, type Nanoseconds } from '../../trace/time';
import { LongName } from '../../ui/LongName';
import type { Column } from '../../ui/table/DataTable';
import type { TraceView } from './context';

export const isAmong = (ascending: Int32Array, span: SpanIndex): boolean =>
  ascending[lastAtMost(ascending, span)] === span;

export const Swatch = ({ color }: { color: string }): ReactElement => (
  <i className="swatch" style={{ background: color }} />
);

/** Rounded, with every digit in its tooltip. */
export function timeColumn<Id extends string>(id: Id, label: string, timeOf: (row: number) => Nanoseconds): Column<Id> {
  return {
    ...{ id, label, width: 76, numeric: true },
    cell: (row) => formatDuration(timeOf(row)),
    title: (row) => formatExactDuration(timeOf(row)),
  };
}

export function serviceColumn({ trace, colorOf }: TraceView, spanOf: (row: number) => SpanIndex): Column<'service'> {
  return {
    ...{ id: 'service', label: 'Service', width: 112, grow: 0.9 },
    title: (row) => serviceOf(trace.table, spanOf(row)),
    cell: (row) => (
      <>
        <Swatch color={colorOf(spanOf(row))} />
        <span className="truncate">{serviceOf(trace.table, spanOf(row))}</span>
      </>
    ),
  };
}

export function nameColumn(
  { trace }: TraceView,
  label: string,
  spanOf: (row: number) => SpanIndex,
  subjectOf?: (span: SpanIndex) => Subject | undefined,
): Column<'name'> {
  return {
    ...{ id: 'name', label, width: 170, grow: 3 },
    title: (row) => nameOf(trace.table, spanOf(row)),
    cell(row) {
      const subject = subjectOf?.(spanOf(row));
      const detail = subject?.text || subject?.host;
      return (
        <>
          <LongName name={nameOf(trace.table, spanOf(row))} />
          {detail && <LongName className="muted name-detail" name={detail} />}
        </>
      );
    },
  };
}
