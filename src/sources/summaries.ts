import { asNanos, asObjects, asText, type Json, type JsonObject } from '../formats/json/values';
import { normalizeTraceId } from '../trace/ids';
import { overviewOf } from '../trace/overview';
import { Flag, hasFlag, UNKNOWN_SERVICE, type SpanTable } from '../trace/table';
import { epochMicros, type Nanoseconds } from '../trace/time';

export interface ServiceSummary {
  name: string;
  spans: number;
  errors: number;
}

/** One search result, whatever the server's generation. Plain JSON. */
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

export const asCount = (value: Json | undefined): number => Number(asText(value)) || 0;

/** An entry of `/api/v3/trace-summaries`, which leaves out whatever is zero or empty. */
export function summaryOfReply(entry: JsonObject): ResultSummary {
  const start = asNanos(entry.minStartTimeUnixNano, 1) ?? 0n;
  const end = asNanos(entry.maxEndTimeUnixNano, 1) ?? 0n;
  return {
    traceId: normalizeTraceId(asText(entry.traceId ?? entry.traceID)),
    rootService: asText(entry.rootServiceName),
    rootOperation: asText(entry.rootOperationName),
    start: epochMicros(start),
    duration: start > 0n && end > start ? Number(end - start) : 0,
    spans: asCount(entry.spanCount),
    errors: asCount(entry.errorSpanCount),
    orphans: asCount(entry.orphanSpanCount),
    services: asObjects(entry.services).map((service) => ({
      name: asText(service.name) || UNKNOWN_SERVICE,
      spans: asCount(service.spanCount),
      errors: asCount(service.errorSpanCount),
    })),
  };
}
