import { z } from 'zod';
import { durationBounds, isoTime, type TraceQuery } from '../../../sources/query';
import { UNKNOWN_SERVICE } from '../../../trace/table';
import { ToolError } from '../toolError';
import { clip, fitting } from '../size';
import { checkDuration, readPeriod } from '../times';
import { defineTool, serviceInput, toMs, traceLink, urlOutput, type Limits, type Tool } from '../tool';

const DEFAULT_LIMIT = 10;

const NOTHING_FOUND =
  'No trace matched. Names and values must match exactly (see get_services and get_span_names), and in most stores ' +
  'one span of the service must meet all the filters. Try fewer filters, or an earlier start_time_min such as "-24h".';

const summaryOutput = z.object({
  trace_id: z.string(),
  root_service: z.string(),
  root_span_name: z.string(),
  start_time: z.string(),
  duration_ms: z.number(),
  span_count: z.number(),
  service_count: z.number(),
  has_errors: z.boolean(),
  url: urlOutput,
});

export const searchTraces = ({ maxSearchResults }: Limits): Tool =>
  defineTool({
    name: 'search_traces',
    title: 'Search traces',
    description:
      'Find traces matching service, time, attributes, and duration criteria. Returns metadata only, newest first.',
    input: z.strictObject({
      start_time_min: z
        .string()
        .optional()
        .describe('Start of the time interval: RFC 3339 or relative ("-30m"). Default: "-1h"; for files, any date.'),
      start_time_max: z.string().optional().describe('End of the interval: RFC 3339 or relative. Default: "now".'),
      service_name: serviceInput.optional(),
      span_name: z.string().optional().describe('Filter by span name. Use get_span_names to discover valid names.'),
      attributes: z
        .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
        .optional()
        .describe('Values to match against span or resource attributes, such as {"http.status_code": "500"}.'),
      with_errors: z.boolean().optional().describe('If true, only return traces containing error spans.'),
      duration_min: z.string().optional().describe('Least duration of the matching span, such as "2s" or "100ms".'),
      duration_max: z.string().optional().describe('Greatest duration of the matching span.'),
      limit: z
        .int()
        .min(1)
        .max(maxSearchResults, `at most ${maxSearchResults}; search an earlier period for more`)
        .default(Math.min(DEFAULT_LIMIT, maxSearchResults))
        .describe('Maximum number of traces to return.'),
      search_depth: z.int().min(0).optional().describe("Jaeger's name for limit."),
    }),
    output: z.object({ traces: z.array(summaryOutput) }),
    async run(input, call) {
      const { start_time_min, start_time_max } = input;
      const limit = Math.min(input.search_depth || input.limit, maxSearchResults);
      const tags = Object.fromEntries(
        Object.entries(input.attributes ?? {}).map(([key, value]) => [key, String(value)]),
      );
      const query: TraceQuery = {
        service: input.service_name,
        operation: input.span_name,
        ...readPeriod({ start_time_min, start_time_max }),
        tags,
        // Some stores misread the tag, and this has their results checked.
        withErrors: input.with_errors || tags.error === 'true',
        minDuration: checkDuration('duration_min', input.duration_min),
        maxDuration: checkDuration('duration_max', input.duration_max),
        // Asking for one extra shows whether there are more.
        limit: limit + 1,
      };
      const [min, max] = durationBounds(query);
      if (max < min) throw new ToolError('duration_max must not be below duration_min.');
      const { items, notices = [] } = await call.source.search(query, { signal: call.signal });
      call.note(...notices);

      const newest = items
        .map(({ summary }) => summary)
        .sort((a, b) => b.start - a.start)
        .slice(0, limit);
      const traces = fitting(newest, call.room, (summary) => ({
        trace_id: clip(summary.traceId),
        root_service: clip(summary.rootService),
        root_span_name: clip(summary.rootOperation),
        start_time: isoTime(summary.start)!,
        duration_ms: toMs(summary.duration),
        span_count: summary.spans,
        service_count: summary.services.filter(({ name }) => name !== UNKNOWN_SERVICE).length,
        has_errors: summary.errors > 0,
        url: traceLink(call, summary.traceId),
      }));
      if (items.length === 0) call.note(NOTHING_FOUND);
      if (items.length > traces.length) {
        const older = `pass start_time_max="${traces.at(-1)!.start_time}" for older ones`;
        call.note(`More traces match. Add filters, raise limit (at most ${maxSearchResults}), or ${older}.`);
      }
      return { traces };
    },
  });
