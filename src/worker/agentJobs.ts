import { findRun, NO_NODE, type NodeIndex, type Run, type RunNode } from '../analysis/agents/run';
import { previewOf, storyOf, type Story } from '../analysis/agents/story';
import type { Tokens } from '../analysis/agents/tokens';
import type { SpanIndex } from '../trace/table';
import type { Job } from './job';
import { traceOf, type TraceHandle } from './openTraces';

interface Request {
  handle: TraceHandle;
}

export function agentRun({ handle }: Request, job: Job): Promise<Run> {
  return findRun(traceOf(handle), job.pace);
}

export async function runTokens(request: Request, job: Job): Promise<Tokens | null> {
  return (await agentRun(request, job)).tokens;
}

/** The node that a span describes. Null for plumbing. */
export async function agentNode(request: Request & { span: SpanIndex }, job: Job): Promise<RunNode | null> {
  const { nodes, nodeOfSpan } = await agentRun(request, job);
  const at = nodeOfSpan[request.span];
  return at !== NO_NODE && nodes[at].spans.includes(request.span) ? nodes[at] : null;
}

export async function agentStory(request: Request & { node: NodeIndex }, job: Job): Promise<Story> {
  return storyOf(traceOf(request.handle), await agentRun(request, job), request.node);
}

export async function agentPreviews(
  request: Request & { nodes: NodeIndex[] },
  job: Job,
): Promise<Map<NodeIndex, string>> {
  const run = await agentRun(request, job);
  const previews = new Map<NodeIndex, string>();
  for (const node of request.nodes) {
    previews.set(node, previewOf(traceOf(request.handle), run, node));
    await job.pace(previews.size, request.nodes.length);
  }
  return previews;
}
