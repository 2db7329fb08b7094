import { asText, type Json } from '../formats/json/values';
import type { Trace } from '../trace/buildTrace';
import { overviewOf } from '../trace/overview';
import { Flag, hasFlag, type SpanTable } from '../trace/table';
import { epochMicros, type Nanoseconds } from '../trace/time';

export interface ServiceSummary {
  name: string;
  spans: number;
  errors: number;
}

/** One search result, whatever its source. Plain JSON. */
export interface ResultSummary {
  traceId: string;
  /** Both are empty where the server summed up a trace whose root it lacks. */
  rootService: string;
  rootOperation: string;
  /** Microseconds since 1970, or 0 if unknown. */
  start: number;
  duration: Nanoseconds;
  spans: number;
  errors: number;
  /** Spans whose parent is missing. */
  orphans: number;
  services: ServiceSummary[];
}

export function summaryOfTable(table: SpanTable): ResultSummary {
  const { traceId, rootService, rootOperation, duration, spans, errors, orphans } = overviewOf(table);
  const services = table.services.map((name) => ({ name, spans: 0, errors: 0 }));
  for (let span = 0; span < table.count; span++) {
    services[table.service[span]].spans++;
    if (hasFlag(table, span, Flag.Error)) services[table.service[span]].errors++;
  }
  const start = epochMicros(table.startTime);
  return { traceId, rootService, rootOperation, start, duration, spans, errors, orphans, services };
}

export const hitOf = (trace: Trace): { summary: ResultSummary; trace: Trace } => ({
  summary: summaryOfTable(trace.table),
  trace,
});

export const asCount = (value: Json | undefined): number => Number(asText(value)) || 0;

export function resultName({ rootService, rootOperation }: ResultSummary): string {
  if (rootService && rootOperation) return `${rootService}: ${rootOperation}`;
  return rootService || rootOperation || 'Trace without a root span';
}

export function withWords<Row extends ResultSummary>(rows: Row[], text: string): Row[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter((row) => {
    const name = resultName(row).toLowerCase();
    return words.every((word) => name.includes(word));
  });
}
