import { labelOf, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';

const LONGEST_TEXT = 100;

/** On one line and of a bounded length, whatever the trace holds. */
export function shortened(text: string): string {
  const chars = Array.from(text.slice(0, 4 * LONGEST_TEXT).replace(/[\t\n\r ]+/g, ' '));
  return chars.length > LONGEST_TEXT ? `${chars.slice(0, LONGEST_TEXT - 1).join('')}…` : chars.join('');
}

export const shortLabel = (table: SpanTable, span: SpanIndex): string => shortened(labelOf(table, span).trim());
export const shortService = (table: SpanTable, span: SpanIndex): string => shortened(serviceOf(table, span));
