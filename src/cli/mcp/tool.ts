import { z } from 'zod';
import type { Pace } from '../../analysis/common/pacing';
import { hasReason } from '../../sources/errors';
import type { TraceSource } from '../../sources/source';
import type { Trace } from '../../trace/buildTrace';
import { normalizeTraceId } from '../../trace/ids';
import { findSpanById, nameOf, NO_SPAN, serviceOf, spanIdOf, type SpanIndex, type SpanTable } from '../../trace/table';
import { formatIsoTime, MILLISECOND, type Nanoseconds } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { isJaegerId } from '../api/lookups';
import { ToolError } from './toolError';
import { clip } from './size';

export interface Limits {
  maxSpanDetails: number;
  maxSearchResults: number;
  maxReplyBytes: number;
}

/** What one call has to work with. */
export interface Call {
  source: TraceSource;
  signal: AbortSignal;
  pace: Pace;
  /** The bytes that the reply's lists may take. */
  room: number;
  /** Adds to the reply's `notes`. */
  note(...texts: string[]): void;
  /** The URL of a page of the viewer, if its address is known. */
  link(path: string): string | undefined;
}

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  output: Output;
  run(input: z.output<Input>, call: Call): Promise<z.input<Output>>;
}

export const defineTool = <Input extends z.ZodObject, Output extends z.ZodObject>(tool: Tool<Input, Output>): Tool =>
  tool;

const unlessMissing = (advice: string): { error: (issue: { input?: unknown }) => string | undefined } => ({
  error: ({ input }) => (input === undefined ? `is required. ${advice}` : undefined),
});

export const traceIdInput = z.string(unlessMissing('Use search_traces to find one')).trim().min(1).max(1000);

export const serviceInput = z
  .string(unlessMissing('Use get_services to discover valid names'))
  .describe('Filter by service name. Use get_services to discover valid names.');

export const offsetInput = z.int().min(0).optional();

export const pageOffsetInput = offsetInput.describe('How many to skip: the next_offset of an earlier reply.');

export const urlOutput = z.string().optional().describe('Opens it in the viewer; give it to the user.');

export const nextOffsetOutput = z.number().optional().describe('Present if there is more: pass it as offset.');

/** The `next_offset` of a page of a list, with a note if there is one. */
export function nextOffset(call: Call, what: string, offset: number, shown: number, total: number): number | undefined {
  const next = offset + shown;
  if (offset > 0 && offset >= total) call.note(`The offset is past the end: there are ${formatCount(total)} ${what}.`);
  if (next >= total) return undefined;
  call.note(`Showing ${formatCount(shown)} of ${formatCount(total)} ${what}. Pass offset=${next} for the next ones.`);
  return next;
}

export const toMs = (nanos: Nanoseconds): number => Math.round(nanos) / MILLISECOND;

export const timeAt = (table: SpanTable, offset: Nanoseconds): string =>
  formatIsoTime(table.startTime + BigInt(Math.round(offset)));

export const spanNaming = { span_id: z.string(), service: z.string(), span_name: z.string() };

export function nameSpan(table: SpanTable, span: SpanIndex): Record<keyof typeof spanNaming, string> {
  return {
    span_id: clip(spanIdOf(table, span)),
    service: clip(serviceOf(table, span)),
    span_name: clip(nameOf(table, span)),
  };
}

export function traceLink(call: Call, traceId: string, spanId?: string): string | undefined {
  return call.link(`trace/${urlPart(traceId)}${spanId === undefined ? '' : `?span=${urlPart(spanId)}`}`);
}

/** Through bytes, since half a surrogate pair cannot be encoded. */
export const urlPart = (text: string): string => encodeURIComponent(Buffer.from(text.slice(0, 1000)).toString());

export async function openTrace(call: Call, traceId: string): Promise<Trace> {
  const loaded = await call.source.trace(normalizeTraceId(traceId), { signal: call.signal }).catch((error: unknown) => {
    if (!hasReason(error, 'bad-request') || isJaegerId(traceId)) throw error;
  });
  if (!loaded) {
    const why = isJaegerId(traceId)
      ? 'It may have expired, not have been sampled, or still be on its way.'
      : 'A trace ID is normally 16 or 32 hex digits.';
    const where = call.source.description;
    throw new ToolError(`Trace ${clip(traceId)} was not found in ${where}. ${why} Use search_traces to find one.`);
  }
  call.note(...[...loaded.notices, ...loaded.trace.table.warnings].slice(0, 2).map((notice) => clip(notice)));
  return loaded.trace;
}

export const SPAN_ID_ADVICE = 'Take span IDs from get_trace_topology or get_critical_path.';

export function requireSpan(table: SpanTable, spanId: string): SpanIndex {
  const span = findSpanById(table, spanId.trim());
  if (span === NO_SPAN) throw new ToolError(`The trace has no span ${clip(spanId)}. ${SPAN_ID_ADVICE}`);
  return span;
}
