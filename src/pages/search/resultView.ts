import type { ResultSummary } from '../../jaeger/summaries';
import type { Nanoseconds } from '../../trace/time';

export const resultName = ({ rootService, rootOperation }: ResultSummary): string =>
  [rootService, rootOperation].filter(Boolean).join(': ') || 'Trace without a root span';

const collator = new Intl.Collator(undefined, { numeric: true });

const COMPARATORS = {
  name: (a, b) => collator.compare(resultName(a), resultName(b)),
  services: (a, b) => a.services.length - b.services.length,
  spans: (a, b) => a.spans - b.spans,
  errors: (a, b) => a.errors - b.errors,
  duration: (a, b) => a.duration - b.duration,
  start: (a, b) => a.start - b.start,
} satisfies Record<string, (a: ResultSummary, b: ResultSummary) => number>;

export type SortColumn = keyof typeof COMPARATORS;

export interface Sort {
  column: SortColumn;
  descending: boolean;
}

/** A box on the scatter plot, edges included. Starts are in microseconds since 1970. */
export interface PlotSelection {
  start: [number, number];
  duration: [Nanoseconds, Nanoseconds];
}

/** How the results of a search are shown. It is in the URL, and changing it asks nothing of the server. */
export interface ResultView {
  sort: Sort;
  /** Words that a result's name must all hold. */
  words: string;
  selection?: PlotSelection;
}

const NEWEST_FIRST = '-start';

export function readResultView(params: URLSearchParams): ResultView {
  const named = params.get('sort') ?? '';
  const sort = Object.hasOwn(COMPARATORS, named.replace(/^-/, '')) ? named : NEWEST_FIRST;
  const edges = params.get('select')?.split('_').map(Number) ?? [];
  const isBox = edges.length === 4 && edges.every(Number.isFinite);
  return {
    sort: { column: sort.replace(/^-/, '') as SortColumn, descending: sort.startsWith('-') },
    words: params.get('name') ?? '',
    selection: isBox ? { start: [edges[0], edges[1]], duration: [edges[2], edges[3]] } : undefined,
  };
}

export function writeResultView({ sort, words, selection }: ResultView, others: URLSearchParams): URLSearchParams {
  const params = new URLSearchParams(others);
  const set = (name: string, value: string): void => (value ? params.set(name, value) : params.delete(name));
  const order = (sort.descending ? '-' : '') + sort.column;
  set('sort', order === NEWEST_FIRST ? '' : order);
  set('name', words);
  set('select', selection ? [...selection.start, ...selection.duration].join('_') : '');
  return params;
}

export function withWords<Row extends ResultSummary>(rows: Row[], text: string): Row[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter((row) => words.every((word) => resultName(row).toLowerCase().includes(word)));
}

export function isSelected(row: ResultSummary, selection: PlotSelection | undefined): boolean {
  const within = (value: number, [least, most]: [number, number]): boolean => value >= least && value <= most;
  return !selection || (within(row.start, selection.start) && within(row.duration, selection.duration));
}

/** Ties go newest first. */
export function sortResults<Row extends ResultSummary>(rows: Row[], { column, descending }: Sort): Row[] {
  return rows.toSorted((a, b) => COMPARATORS[column](a, b) * (descending ? -1 : 1) || b.start - a.start);
}
