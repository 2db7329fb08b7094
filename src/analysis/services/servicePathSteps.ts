import { NO_SPAN, type SpanIndex, type SpanTable } from '../../trace/table';
import { isCall } from './calls';

export interface ServicePathFocus {
  service: string;
  /** Empty for any. */
  operation: string;
}

/**
 * A trace reduced to the steps of its paths: the roots, the spans that receive a call, and the outermost spans of the
 * focus. The columns say something only about steps.
 */
interface Steps {
  /** In the table's order. */
  spans: SpanIndex[];
  /** The step that it was called from, or `NO_SPAN`. */
  above: Int32Array;
  /** 0 for an outermost span of the focus, the number of steps for one below it, and `OUTSIDE` for the rest. */
  hops: Int32Array;
  callsOn: Uint8Array;
}

export const OUTSIDE = -1;

export function stepsOf(table: SpanTable, focus: ServicePathFocus): Steps {
  const { count, parent } = table;
  const [service, name] = [table.services.indexOf(focus.service), table.names.indexOf(focus.operation)];
  const steps: Steps = {
    spans: [],
    above: new Int32Array(count),
    hops: new Int32Array(count),
    callsOn: new Uint8Array(count),
  };
  const nearestStep = new Int32Array(count);
  for (let span = 0; span < count; span++) {
    const above = parent[span] === NO_SPAN ? NO_SPAN : nearestStep[parent[span]];
    const isBelowFocus = above !== NO_SPAN && steps.hops[above] !== OUTSIDE;
    const isFocus = !isBelowFocus && table.service[span] === service && (!focus.operation || table.name[span] === name);
    const isStep = above === NO_SPAN || isFocus || isCall(table, span);
    nearestStep[span] = isStep ? span : above;
    if (!isStep) continue;
    steps.spans.push(span);
    steps.above[span] = above;
    steps.hops[span] = isBelowFocus ? steps.hops[above] + 1 : isFocus ? 0 : OUTSIDE;
    if (above !== NO_SPAN) steps.callsOn[above] = 1;
  }
  return steps;
}
