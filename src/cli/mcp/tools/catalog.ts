import { RE2JS } from 're2js';
import { z } from 'zod';
import { compare } from '../../../sources/memory';
import { kindOf, KIND_NAMES } from '../../../trace/table';
import { reasonOf } from '../../errors';
import { ToolError } from '../toolError';
import { clip, fitting } from '../size';
import { readPeriod } from '../times';
import { defineTool, nextOffset, nextOffsetOutput, pageOffsetInput, serviceInput, urlOutput, type Call } from '../tool';

/** These names are passed back to other tools, so they are cut later than elsewhere. */
const MAX_LISTED_NAME_BYTES = 1000;

const MAX_PATTERN_STEPS = 2000;

const limitInput = (what: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(1).default(100).describe(`Maximum number of ${what} to return.`);

const counts = { total_count: z.number().describe('How many match.'), next_offset: nextOffsetOutput };

function pageOf<Item, Written>(
  call: Call,
  what: string,
  items: Item[],
  { limit, offset = 0 }: { limit: number; offset?: number },
  write: (item: Item) => Written,
): [Written[], { total_count: number; next_offset?: number }] {
  const page = fitting(items.slice(offset, offset + limit), call.room, write);
  return [page, { total_count: items.length, next_offset: nextOffset(call, what, offset, page.length, items.length) }];
}

export const getServices = defineTool({
  name: 'get_services',
  title: 'List services',
  description: 'List available service names. Use this first to discover valid service names for search_traces.',
  input: z.strictObject({
    pattern: z.string().max(1000).optional().describe('Keep the names that contain this text, in any case.'),
    limit: limitInput('services'),
    offset: pageOffsetInput,
  }),
  output: z.object({ services: z.array(z.string()), ...counts }),
  async run(input, call) {
    const { items, notices = [] } = await call.source.services({ signal: call.signal });
    call.note(...notices);
    const wanted = input.pattern?.toLowerCase() ?? '';
    const names = [...new Set(items)].filter((name) => name.toLowerCase().includes(wanted)).sort();
    if (items.length === 0) call.note('There are no traces yet.');
    else if (names.length === 0) call.note('No name contains that text. The pattern is not a regular expression.');
    const [services, rest] = pageOf(call, 'services', names, input, (name) => clip(name, MAX_LISTED_NAME_BYTES));
    return { services, ...rest };
  },
});

/** RE2 takes time in proportion to the name and the pattern, both of which are bounded here. */
function matcherOf(pattern: string): (name: string) => boolean {
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(pattern);
  } catch (error) {
    const syntax = 'It is an RE2 regular expression, with no lookaround or backreferences';
    throw new ToolError(`The pattern is not valid: ${clip(reasonOf(error))}. ${syntax}.`);
  }
  if (compiled.programSize() > MAX_PATTERN_STEPS) throw new ToolError('The pattern is too complex. Use a simpler one.');
  return (name) => compiled.test(name.slice(0, MAX_LISTED_NAME_BYTES));
}

const kindWord = (name: string): string => KIND_NAMES[kindOf(name)].toUpperCase();

export const getSpanNames = defineTool({
  name: 'get_span_names',
  title: 'List span names',
  description: 'List available span names for a service. Useful for discovering valid span names before search_traces.',
  input: z.strictObject({
    service_name: serviceInput,
    pattern: z.string().max(200).optional().describe('Regular expression (RE2) to filter names. (?i) ignores case.'),
    span_kind: z.string().optional().describe('SERVER, CLIENT, PRODUCER, CONSUMER or INTERNAL.'),
    limit: limitInput('span names'),
    offset: pageOffsetInput,
  }),
  output: z.object({
    span_names: z.array(z.object({ name: z.string(), span_kind: z.string().optional() })),
    ...counts,
  }),
  async run(input, call) {
    const kind = input.span_kind && kindWord(input.span_kind);
    if (kind === 'UNSPECIFIED' && !/unspecified$/i.test(input.span_kind!)) {
      throw new ToolError('span_kind must be SERVER, CLIENT, PRODUCER, CONSUMER or INTERNAL.');
    }
    const matches = input.pattern === undefined ? () => true : matcherOf(input.pattern);
    const { items, notices = [] } = await call.source.operations(input.service_name, { signal: call.signal });
    call.note(...notices);
    if (items.length === 0) call.note('That service has no spans. Use get_services to discover valid names.');

    const found = new Map<string, { name: string; span_kind?: string }>();
    for (const [at, { name, spanKind }] of items.entries()) {
      // OpenTelemetry takes a span without a kind as internal, and so do newer Jaegers.
      const span_kind = spanKind === undefined ? undefined : kindWord(spanKind).replace('UNSPECIFIED', 'INTERNAL');
      if (kind && !span_kind)
        call.note('This store does not list the kinds of its spans, so span_kind was not applied.');
      const isOfKind = !kind || !span_kind || span_kind === kind.replace('UNSPECIFIED', 'INTERNAL');
      if (isOfKind && matches(name)) found.set(`${span_kind} ${name}`, { name, span_kind });
      await call.pace(at, items.length);
    }
    const sorted = [...found.values()].sort(
      (a, b) => compare(a.name, b.name) || compare(a.span_kind ?? '', b.span_kind ?? ''),
    );
    const [span_names, rest] = pageOf(call, 'span names', sorted, input, (entry) => ({
      ...entry,
      name: clip(entry.name, MAX_LISTED_NAME_BYTES),
    }));
    return { span_names, ...rest };
  },
});

export const getServiceDependencies = defineTool({
  name: 'get_service_dependencies',
  title: 'List calls between services',
  description: 'List which services call which, and how often, across all traces of a period. The busiest come first.',
  input: z.strictObject({
    start_time: z.string().optional().describe('RFC 3339 or relative. Default: "-24h"; for files, any date.'),
    end_time: z.string().optional().describe('RFC 3339 or relative. Default: "now".'),
    service_name: z.string().optional().describe('Keep only the calls from or to this service.'),
    limit: limitInput('pairs of services'),
    offset: pageOffsetInput,
  }),
  output: z.object({
    dependencies: z.array(z.object({ caller: z.string(), callee: z.string(), call_count: z.number() })),
    ...counts,
    url: urlOutput,
  }),
  async run(input, call) {
    const { start_time, end_time, service_name } = input;
    const { items, notices = [] } = await call.source.dependencies(readPeriod({ start_time, end_time }), {
      signal: call.signal,
    });
    call.note(...notices);
    if (items.length === 0) {
      call.note('No calls are recorded for that period. Some stores count them only when a separate job runs.');
    }
    const wanted = items
      .filter(({ parent, child }) => !service_name || parent === service_name || child === service_name)
      .sort((a, b) => b.callCount - a.callCount);
    const [dependencies, rest] = pageOf(call, 'pairs of services', wanted, input, ({ parent, child, callCount }) => ({
      caller: clip(parent),
      callee: clip(child),
      call_count: callCount,
    }));
    return { dependencies, ...rest, url: call.link('dependencies') };
  },
});
