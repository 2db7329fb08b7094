import { spanOfParam, spanParam } from '../../trace/spanParam';
import { NO_SPAN, type SpanTable } from '../../trace/table';
import type { SharedView } from '../share';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const SPAN_PARAMS = words('span focus flameZoom flameMark closed');

/**
 * The URL parameters that pick from fixed options. Find, the filter and attribute names are free text, so are not here.
 */
const CHOICE_PARAMS = words(`view fold overview gaps skew color flame flameTable group subgroup spread levels graphColor
  graphDirection flameSort statisticsSort spansSort logsSort pane raw by detail`);

const OPTIONS =
  words(`1 flame statistics spans logs graph agents shrink merged critical operation service name kind self
  total down error errors warn info debug none span time start duration count level min max mean p50 p95 p99 agent model
  call calls steps right`);

const RANGE = /^\d{1,15}(?:\.\d{1,3})?-(\d{1,15}(?:\.\d{1,3})?)$/;

/** The two tables have their spans in the same order. */
export function redactView({ params, rows }: SharedView, table: SpanTable, redacted: SpanTable): SharedView {
  function ofSpan(param: string): string {
    const span = spanOfParam(table, param);
    return span === NO_SPAN ? '' : spanParam(redacted, span);
  }
  function kept(name: string, value: string): string {
    if (SPAN_PARAMS.has(name)) return value.split(',').map(ofSpan).filter(Boolean).join(',');
    if (name === 'range') return Number(RANGE.exec(value)?.[1]) * 1000 <= table.traceDuration + 1 ? value : '';
    if (name === 'log') {
      const [, position, span = ''] = /^(\d{1,6}@)(.*)$/s.exec(value) ?? [];
      return ofSpan(span) && position + ofSpan(span);
    }
    const isChoice = CHOICE_PARAMS.has(name) && value.split(',').every((one) => OPTIONS.has(one.replace(/^-/, '')));
    return isChoice ? value : '';
  }
  const entries = Object.entries(params).map(([name, value]) => [name, kept(name, value)] as const);
  return { params: Object.fromEntries(entries.filter(([, value]) => value !== '')), rows };
}
