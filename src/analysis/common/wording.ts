import { labelOf, serviceOf, type SpanIndex, type SpanTable } from '../../trace/table';

const MAX_LENGTH = 100;

/** On one line and of a bounded length, whatever the trace holds. */
export function shortened(text: string, maxLength = MAX_LENGTH): string {
  if (text.length <= maxLength && !/[\t\n\r]| {2}/.test(text)) return text;
  const chars = Array.from(text.slice(0, 4 * maxLength).replace(/[\t\n\r ]+/g, ' '));
  return chars.length > maxLength ? `${chars.slice(0, maxLength - 1).join('')}…` : chars.join('');
}

export const shortLabel = (table: SpanTable, span: SpanIndex): string => shortened(labelOf(table, span).trim());
export const shortService = (table: SpanTable, span: SpanIndex): string => shortened(serviceOf(table, span));
