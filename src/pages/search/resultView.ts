import { resultName, type ResultSummary } from '../../sources/summaries';
import type { ParamChanges } from '../../store/paramValues';
import type { Nanoseconds } from '../../trace/time';
import { sortOfParam, sortParam, type Sort } from '../../ui/table/sort';

const SORT_COLUMNS = ['name', 'services', 'spans', 'errors', 'duration', 'start'] as const;

export type SortColumn = (typeof SORT_COLUMNS)[number];

/** A box on the scatter plot, edges included. Starts are in microseconds since 1970. */
export interface PlotSelection {
  start: [number, number];
  duration: [Nanoseconds, Nanoseconds];
}

/** How the results of a search are shown. It is in the URL, and changing it asks nothing of the server. */
export interface ResultView {
  sort: Sort<SortColumn>;
  /** Words that a result's name must all hold. */
  words: string;
  selection?: PlotSelection;
  /** Marked on the plot, for asking what changed then. In microseconds since 1970. */
  moment?: number;
}

const NEWEST_FIRST: Sort<SortColumn> = { column: 'start', descending: true };

export function readResultView(params: URLSearchParams): ResultView {
  const edges = params.get('select')?.split('_').map(Number) ?? [];
  const isBox = edges.length === 4 && edges.every(Number.isFinite);
  return {
    sort: sortOfParam(params.get('sort') ?? '', SORT_COLUMNS, NEWEST_FIRST),
    words: params.get('name') ?? '',
    selection: isBox ? { start: [edges[0], edges[1]], duration: [edges[2], edges[3]] } : undefined,
    moment: /^\d{1,16}$/.test(params.get('at') ?? '') ? Number(params.get('at')) : undefined,
  };
}

export function resultViewParams({ sort, words, selection, moment }: ResultView): ParamChanges {
  return {
    sort: sortParam(sort) === sortParam(NEWEST_FIRST) ? '' : sortParam(sort),
    name: words,
    select: selection && [...selection.start, ...selection.duration].join('_'),
    at: moment,
  };
}

export function isSelected(row: ResultSummary, selection: PlotSelection | undefined): boolean {
  const within = (value: number, [least, most]: [number, number]): boolean => value >= least && value <= most;
  return !selection || (within(row.start, selection.start) && within(row.duration, selection.duration));
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Collating is slow and names repeat, so each distinct one is ranked once. */
function sortKeys(rows: ResultSummary[], column: SortColumn): number[] {
  if (column !== 'name') return rows.map((row) => (column === 'services' ? row.services.length : row[column]));
  const names = rows.map(resultName);
  const ranks = new Map([...new Set(names)].sort(collator.compare).map((name, rank) => [name, rank]));
  return names.map((name) => ranks.get(name)!);
}

/** Ties go newest first. */
export function sortResults<Row extends ResultSummary>(rows: Row[], { column, descending }: Sort<SortColumn>): Row[] {
  const [keys, starts, sign] = [sortKeys(rows, column), sortKeys(rows, 'start'), descending ? -1 : 1];
  return [...rows.keys()].sort((a, b) => sign * (keys[a] - keys[b]) || starts[b] - starts[a]).map((at) => rows[at]);
}
