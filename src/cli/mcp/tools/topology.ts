import { z } from 'zod';
import { sortedBy } from '../../../analysis/common/order';
import { childrenOf, Flag, hasFlag, NO_SPAN, type SpanIndex, type SpanTable } from '../../../trace/table';
import { formatCount, plural } from '../../../trace/wording';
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
  timeAt,
  toMs,
  traceIdInput,
  traceLink,
  urlOutput,
  type Call,
} from '../tool';

/** A level nests twice in JSON, and common parsers stop at 128. */
const MAX_LEVELS = 50;

const nodeFacts = z.object({
  ...spanNaming,
  start_time: z.string(),
  duration_ms: z.number(),
  status: z.enum(['OK', 'ERROR']),
  omitted_children: z.number().optional().describe('How many of its children are not listed.'),
  errors_below: z.boolean().optional().describe('A span that is not listed failed below it.'),
});

interface TreeNode extends z.infer<typeof nodeFacts> {
  children: TreeNode[];
}

const nodeOutput: z.ZodType<TreeNode, TreeNode> = nodeFacts.extend({ children: z.array(z.lazy(() => nodeOutput)) });

/** With all its children counted as omitted, which is the most that it takes of a reply. */
function leafOf(table: SpanTable, span: SpanIndex): TreeNode {
  return {
    ...nameSpan(table, span),
    start_time: timeAt(table, table.start[span]),
    duration_ms: toMs(table.duration[span]),
    status: hasFlag(table, span, Flag.Error) ? 'ERROR' : 'OK',
    children: [],
    omitted_children: childrenOf(table, span).length || undefined,
    errors_below: hasFlag(table, span, Flag.ErrorBelow) || undefined,
  };
}

/** The spans of a range that lie above `endDepth`. */
function spansAbove(table: SpanTable, from: SpanIndex, to: SpanIndex, endDepth: number): Int32Array {
  const spans: SpanIndex[] = [];
  for (let span = from; span < to; span = table.depth[span] + 1 < endDepth ? span + 1 : table.subtreeEnd[span]) {
    spans.push(span);
  }
  return Int32Array.from(spans);
}

/** Takes failed and long spans in turn, each with its ancestors, while they fit. */
async function chooseSpans(
  call: Call,
  table: SpanTable,
  top: SpanIndex,
  spans: Int32Array,
): Promise<Map<SpanIndex, TreeNode>> {
  const longest = await sortedBy(spans, (span) => table.duration[span], true, call.pace);
  const failed = longest.filter((span) => hasFlag(table, span, Flag.Error | Flag.ErrorBelow));
  const chosen = new Map([[top, leafOf(table, top)]]);
  let left = call.room - sizeOf(chosen.get(top));
  const take = (wanted: SpanIndex): boolean => {
    const chain: SpanIndex[] = [];
    for (let span = wanted; span !== NO_SPAN && !chosen.has(span); span = table.parent[span]) chain.unshift(span);
    return chain.every((span) => {
      const node = leafOf(table, span);
      left -= sizeOf(node) + 1;
      return left >= 0 && chosen.set(span, node);
    });
  };
  for (let rank = 0; rank < spans.length; rank++) {
    if (!take(longest[rank]) || (rank < failed.length && !take(failed[rank]))) break;
  }
  return chosen;
}

/** Hangs the nodes under their parents, and gives those other than `top` that have none. */
function assemble(table: SpanTable, top: SpanIndex, nodes: Map<SpanIndex, TreeNode>): TreeNode[] {
  const others: TreeNode[] = [];
  for (const [span, node] of [...nodes].sort(([a], [b]) => a - b)) {
    const hidesError = (child: SpanIndex): boolean =>
      !nodes.has(child) && hasFlag(table, child, Flag.Error | Flag.ErrorBelow);
    const children = childrenOf(table, span);
    node.omitted_children = children.filter((child) => !nodes.has(child)).length || undefined;
    node.errors_below = children.some(hidesError) || undefined;
    if (span !== top) (nodes.get(table.parent[span])?.children ?? others).push(node);
  }
  return others;
}

export const getTraceTopology = defineTool({
  name: 'get_trace_topology',
  title: 'Map a trace',
  description:
    'Get the structural tree of a trace showing parent-child relationships, timing, and error locations. ' +
    'Does NOT return attributes or logs. Of a large trace it keeps the longest and the failed spans.',
  input: z.strictObject({
    trace_id: traceIdInput,
    depth: z.int().min(0).default(3).describe('Maximum depth of the tree, counting the root. 0 for full tree.'),
    span_id: z.string().optional().describe('Show the tree under this span instead of the root.'),
    offset: offsetInput.describe(
      'List only the children of span_id, or else the other roots, in start order from here.',
    ),
  }),
  output: z.object({
    trace_id: z.string(),
    span_count: z.number().describe('In the whole trace.'),
    root: nodeOutput,
    other_roots: z.array(nodeOutput).optional().describe('Further spans without a parent in this trace.'),
    omitted_roots: z.number().optional(),
    next_offset: nextOffsetOutput,
    url: urlOutput,
  }),
  async run({ trace_id, depth, span_id, offset }, call) {
    const { table } = await openTrace(call, trace_id);
    const isWhole = span_id === undefined;
    const top = isWhole ? table.mainRoot : requireSpan(table, span_id);
    const otherRoots = isWhole ? childrenOf(table, NO_SPAN).filter((root) => root !== top) : [];
    const orphans = table.flags.filter((flags) => flags & Flag.MissingParent).length;
    if (orphans > 0) call.note(`The trace is incomplete: the parent of ${plural(orphans, 'span')} is missing.`);

    let nodes: Map<SpanIndex, TreeNode>;
    let next_offset: number | undefined;
    if (offset === undefined) {
      const [from, to] = isWhole ? [0, table.count] : [top, table.subtreeEnd[top]];
      const levels = Math.min(depth || MAX_LEVELS, MAX_LEVELS);
      const spans = spansAbove(table, from, to, table.depth[top] + levels);
      nodes = await chooseSpans(call, table, top, spans);
      const shown = `Showing ${formatCount(nodes.size)} of ${plural(to - from, 'span')}`;
      const below = 'Where a span has omitted_children, pass it as span_id to see below it';
      if (nodes.size < spans.length) {
        call.note(`${shown}: the longest and the failed. ${below}, and add offset=0 to list all of its children.`);
      } else if (nodes.size < to - from) {
        call.note(`${shown}, down to depth ${levels}. ${below}${levels < MAX_LEVELS ? ', or raise depth' : ''}.`);
      }
    } else {
      const siblings = isWhole ? otherRoots : childrenOf(table, top);
      const topNode = leafOf(table, top);
      const page = fitting(siblings.slice(offset), call.room - sizeOf(topNode), (span) => leafOf(table, span));
      nodes = new Map([[top, topNode], ...page.map((node, at) => [siblings[offset + at], node] as const)]);
      next_offset = nextOffset(call, isWhole ? 'other roots' : 'children', offset, page.length, siblings.length);
    }

    const others = assemble(table, top, nodes);
    const omitted_roots = otherRoots.length - others.length || undefined;
    if (omitted_roots && offset === undefined) call.note('Pass offset=0 without span_id to list all the other roots.');
    const root = nodes.get(top)!;
    return {
      trace_id: clip(table.traceId),
      span_count: table.count,
      root,
      other_roots: others.length > 0 ? others : undefined,
      omitted_roots,
      next_offset,
      url: traceLink(call, table.traceId, isWhole ? undefined : root.span_id),
    };
  },
});
