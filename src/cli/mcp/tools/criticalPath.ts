import { z } from 'zod';
import { criticalPathOf } from '../../../analysis/criticalPath/cachedPath';
import { listSections, type Section } from '../../../analysis/criticalPath/criticalPath';
import { requestRoot } from '../../../analysis/findings/findings';
import { sortedBy, upTo } from '../../../analysis/order';
import { childrenOf, nameOf, NO_SPAN, serviceOf, type SpanIndex, type SpanTable } from '../../../trace/table';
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

const MOST_OPERATIONS = 10;

/** Where the path does not fit, its longest sections say more in fewer words than a reply's worth would. */
const MOST_LONGEST_SECTIONS = 50;

const sectionOutput = z.object({
  ...spanNaming,
  self_time_ms: z.number(),
  section_start_ms: z.number().describe("From the trace's start."),
  section_end_ms: z.number(),
});

const operationOutput = z.object({
  service: z.string(),
  span_name: z.string(),
  self_time_ms: z.number(),
  section_count: z.number(),
});

const lengthOf = ({ start, end }: Section): number => end - start;

const totalMs = (sections: Section[]): number => toMs(sections.reduce((sum, section) => sum + lengthOf(section), 0));

function byOperation(table: SpanTable, sections: Section[], bytes: number): z.infer<typeof operationOutput>[] {
  const groups = new Map<number, { span: SpanIndex; time: number; count: number }>();
  for (const section of sections) {
    const key = table.service[section.span] * table.names.length + table.name[section.span];
    const group = groups.get(key) ?? { span: section.span, time: 0, count: 0 };
    group.time += lengthOf(section);
    group.count++;
    groups.set(key, group);
  }
  const largest = [...groups.values()].sort((a, b) => b.time - a.time).slice(0, MOST_OPERATIONS);
  return fitting(largest, bytes, ({ span, time, count }) => ({
    service: clip(serviceOf(table, span)),
    span_name: clip(nameOf(table, span)),
    self_time_ms: toMs(time),
    section_count: count,
  }));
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
    next_offset: nextOffsetOutput,
    url: urlOutput,
  }),
  async run({ trace_id, span_id, offset }, call) {
    const { table } = await openTrace(call, trace_id);
    const roots = childrenOf(table, NO_SPAN);
    const top = span_id === undefined ? requestRoot(table) : requireSpan(table, span_id);
    const topId = nameSpan(table, top).span_id;
    if (span_id === undefined && roots.length > 1) {
      const others = 'For another, take its ID from get_trace_topology and pass it as span_id.';
      call.note(`The trace has ${formatCount(roots.length)} roots, and this is the path of span ${topId}. ${others}`);
    }
    const sections = listSections(table, criticalPathOf(table)).filter(
      ({ span }) => span >= top && span < table.subtreeEnd[top],
    );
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
      by_operation = byOperation(table, sections, call.room / 3);
      const order = await sortedBy(upTo(sections.length), (at) => lengthOf(sections[at]), true, call.pace);
      const longest = Array.from(order.subarray(0, MOST_LONGEST_SECTIONS), (at) => sections[at]);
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
      next_offset,
      url: traceLink(call, table.traceId, span_id && topId),
    };
  },
});
