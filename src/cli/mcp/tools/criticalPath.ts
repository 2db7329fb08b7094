import { z } from 'zod';
import { completionPathOf, criticalPathOf } from '../../../analysis/criticalPath/cachedPath';
import type { CompletionPath } from '../../../analysis/criticalPath/completionPath';
import { joinsRequest, sectionsIn, subtreesOnPath, type Section } from '../../../analysis/criticalPath/criticalPath';
import { guessLines } from '../../../analysis/criticalPath/guesses';
import { completionShares, criticalShares, type Share } from '../../../analysis/criticalPath/shares';
import { lengthOf, totalLength } from '../../../analysis/criticalPath/steps';
import { sortedBy, upTo } from '../../../analysis/common/order';
import { childrenOf, nameOf, NO_SPAN, serviceOf, type SpanTable } from '../../../trace/table';
import { formatCount } from '../../../trace/wording';
import { clip, fitting, sizeOf } from '../size';
import {
  defineTool,
  nameSpan,
  nextOffset,
  nextOffsetOutput,
  offsetInput,
  openTrace,
  requireSpan,
  spanNaming,
  toMs,
  traceIdInput,
  traceLink,
  urlOutput,
} from '../tool';

const MAX_OPERATIONS = 10;
const MAX_WAITS = 5;

/** Where the path does not fit, its longest sections say more in fewer words than a reply's worth would. */
const MAX_LONGEST_SECTIONS = 50;

const sectionOutput = z.object({
  ...spanNaming,
  self_time_ms: z.number(),
  section_start_ms: z.number().describe("From the trace's start."),
  section_end_ms: z.number(),
});

const operationOutput = z.object({
  service: z.string(),
  span_name: z.string(),
  place: z.string().describe('The query or route, or the link between two services, as the findings name it.'),
  self_time_ms: z.number(),
  section_count: z.number(),
});

const completionOutput = z.object({
  reply_ms: z.number().describe("When the request had its reply, from the trace's start."),
  waiting_ms: z.number().describe('In all waits, listed or not.'),
  waits: z
    .array(
      z.object({
        start_ms: z.number(),
        end_ms: z.number(),
        after: z.object(spanNaming),
        before: z.object(spanNaming),
      }),
    )
    .describe('The longest stretches in which nothing on it ran, as in a queue.'),
  by_operation: z.array(operationOutput),
});

const totalMs = (sections: Section[]): number => toMs(totalLength(sections));

function byOperation(table: SpanTable, shares: Share[], bytes: number): z.infer<typeof operationOutput>[] {
  return fitting(shares.slice(0, MAX_OPERATIONS), bytes, ({ spans: [span], label, time, sections }) => ({
    service: clip(serviceOf(table, span)),
    span_name: clip(nameOf(table, span)),
    place: label,
    self_time_ms: toMs(time),
    section_count: sections,
  }));
}

function describeCompletion(
  table: SpanTable,
  { reply, waits }: CompletionPath,
  shares: Share[],
  bytes: number,
): z.infer<typeof completionOutput> {
  const longest = waits.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, MAX_WAITS);
  return {
    reply_ms: toMs(reply),
    waiting_ms: toMs(totalLength(waits)),
    waits: fitting(longest, bytes / 2, ({ start, end, after, before }) => ({
      start_ms: toMs(start),
      end_ms: toMs(end),
      after: nameSpan(table, after),
      before: nameSpan(table, before),
    })),
    by_operation: byOperation(table, shares, bytes / 2),
  };
}

export const getCriticalPath = defineTool({
  name: 'get_critical_path',
  title: 'Find where the time went',
  description:
    'Identify the sequence of spans forming the critical latency path (the blocking execution path), in time order. ' +
    'A span appears once for each stretch in which it, and none of its children, was what the request waited for.',
  input: z.strictObject({
    trace_id: traceIdInput,
    span_id: z.string().optional().describe('Only the part of the path under this span, such as another root.'),
    offset: offsetInput.describe('List every section from here on, instead of the longest ones of a long path.'),
  }),
  output: z.object({
    trace_id: z.string(),
    total_duration_ms: z.number(),
    critical_path_duration_ms: z.number().describe('Of all sections, listed or not.'),
    path: z.array(sectionOutput),
    omitted_sections: z.number().optional(),
    by_operation: z
      .array(operationOutput)
      .optional()
      .describe('The largest shares of a path that is not listed whole.'),
    guesses: z.array(z.string()).optional().describe('Where the path leaves the recorded nesting, and why.'),
    completion_path: completionOutput
      .optional()
      .describe("Where work goes on well after the reply: what led from the trace's start to its last end."),
    next_offset: nextOffsetOutput,
    url: urlOutput,
  }),
  async run({ trace_id, span_id, offset }, call) {
    const trace = await openTrace(call, trace_id);
    const { table } = trace;
    const critical = criticalPathOf(table);
    const roots = childrenOf(table, NO_SPAN).filter((root) => !joinsRequest(critical, root));
    const top = span_id === undefined ? critical.request : requireSpan(table, span_id);
    const topId = nameSpan(table, top).span_id;
    if (span_id === undefined && roots.length > 1) {
      const others = 'For another, take its ID from get_trace_topology and pass it as span_id.';
      call.note(`The trace has ${formatCount(roots.length)} roots, and this is the path of span ${topId}. ${others}`);
    }
    const sections = sectionsIn(table, critical, subtreesOnPath(table, critical, top));
    const shares = await criticalShares(trace, call.pace, top);
    const isFirstReply = span_id === undefined && !offset;
    const guessed = isFirstReply ? guessLines(table, critical, shares, table.duration[top]) : [];
    const guesses = fitting(guessed, call.room / 5, (line) => line);
    const completion = isFirstReply ? completionPathOf(table) : null;
    const completion_path = completion
      ? describeCompletion(table, completion, await completionShares(trace, completion, call.pace), call.room / 3)
      : undefined;
    call.room -= sizeOf({ guesses, completion_path });
    if (sections.length === 0) call.note(`Span ${topId} takes no time on the critical path.`);

    const write = (section: Section): z.infer<typeof sectionOutput> => ({
      ...nameSpan(table, section.span),
      self_time_ms: toMs(lengthOf(section)),
      section_start_ms: toMs(section.start),
      section_end_ms: toMs(section.end),
    });
    let path = fitting(sections.slice(offset), call.room, write);
    let by_operation: z.infer<typeof operationOutput>[] | undefined;
    let next_offset: number | undefined;
    if (offset !== undefined) next_offset = nextOffset(call, 'sections', offset, path.length, sections.length);
    else if (path.length < sections.length) {
      by_operation = byOperation(table, shares, call.room / 3);
      const order = await sortedBy(upTo(sections.length), (at) => lengthOf(sections[at]), true, call.pace);
      const longest = Array.from(order.subarray(0, MAX_LONGEST_SECTIONS), (at) => sections[at]);
      path = fitting(longest, call.room - sizeOf(by_operation), write);
      path.sort((a, b) => a.section_start_ms - b.section_start_ms);
      call.note(
        `Showing the ${path.length} longest of ${formatCount(sections.length)} sections, which take ` +
          `${totalMs(longest.slice(0, path.length))} ms. by_operation counts them all. Pass offset=0 to list them all.`,
      );
    }
    return {
      trace_id: clip(table.traceId),
      total_duration_ms: toMs(table.traceDuration),
      critical_path_duration_ms: totalMs(sections),
      path,
      omitted_sections: sections.length - path.length || undefined,
      by_operation,
      guesses: guesses.length > 0 ? guesses : undefined,
      completion_path,
      next_offset,
      url: traceLink(call, table.traceId, span_id && topId),
    };
  },
});
