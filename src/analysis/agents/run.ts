/**
 * Turns a trace into an agent run: a tree of agents, model calls and tool calls, with each token counted once.
 * Frameworks differ in their attributes, and often record one call in several spans.
 *
 * 1. Each span is read through the table of conventions (`conventions.ts`) for its role, name and tokens
 *    (`spanFacts.ts`). A span with no role, such as an HTTP request, is plumbing.
 * 2. Spans that describe the same call are merged into one node, and misplaced nodes are moved (`drafts.ts`).
 * 3. A node's tokens are the larger of what it reports and what its children add up to (`counting.ts`).
 * 4. Each node is assigned to its agent, and plumbing is folded into the node above it. One invocation of an agent is a
 *    round.
 *
 *     invoke_agent planner    900 tokens      agent planner, round 1: 900 tokens, none of them its own
 *       ChatModel             900 tokens        model call: 900 tokens, two spans, one folded
 *         chat heron-large    900 tokens
 *           POST /v1/chat
 *       execute_tool search                     tool call: search
 *
 * Prompts and replies can be megabytes, so they are read only when a node is looked at (`content.ts`).
 */
import { hasAgentSpans } from '../../trace/agentMarks';
import type { Trace } from '../../trace/buildTrace';
import { Flag, hasFlag, NO_SPAN, serviceOf, UNKNOWN_SERVICE, type SpanIndex, type SpanTable } from '../../trace/table';
import type { Nanoseconds } from '../../trace/time';
import type { Pace } from '../common/pacing';
import { countTokens } from './counting';
import { draftNodes, type Draft } from './drafts';
import { factsReader, type SpanFacts } from './spanFacts';
import type { Tokens } from './tokens';
import type { NodeKind } from './vocabulary';

/** A position in `Run.nodes`. */
export type NodeIndex = number;

export const NO_NODE: NodeIndex = -1;

/** An agent's round, a call or a step. */
export interface RunNode {
  kind: NodeKind;
  name: string;
  description: string;
  /** The span that stands for it. */
  span: SpanIndex;
  /** All the spans that describe it, such as a framework's and a client library's for one model call. */
  spans: SpanIndex[];
  parent: NodeIndex;
  subtreeEnd: NodeIndex;
  start: Nanoseconds;
  duration: Nanoseconds;
  /** The agent that the node belongs to: an index into `Run.agents`, or -1. */
  agent: number;
  /** Which of its agent's rounds the node is, from 1. It is 0 for a node that is not a round. */
  round: number;
  model: string;
  requestModel: string;
  /** The tool that it is a call of. A subagent that a tool call ran has one too. */
  tool: string;
  callId: string;
  /** The tokens of the node and its descendants. Null where none were recorded. */
  tokens: Tokens | null;
  /** The tokens that no descendant accounts for. Over all nodes, these add up to the run's tokens. */
  ownTokens: Tokens | null;
  /** In USD, as its spans have it. */
  recordedCost: number | null;
  failed: boolean;
  failedBelow: boolean;
  /** How many spans of plumbing are folded into it, and how many of those failed. */
  folded: number;
  foldedFailures: number;
}

/** All the rounds that go by one name. Calls outside any agent belong to their workflow or their service. */
export interface Agent {
  name: string;
  /** In time order. */
  rounds: NodeIndex[];
}

/** A trace as agents and their calls. It is plain data. */
export interface Run {
  /** Depth-first, with siblings in start order. */
  nodes: RunNode[];
  /** In order of appearance. */
  agents: Agent[];
  /** For each span, the node that it describes or is folded into. */
  nodeOfSpan: Int32Array;
  tokens: Tokens | null;
}

export const isCall = ({ kind }: RunNode): boolean => kind === 'model' || kind === 'tool' || kind === 'retrieval';

function depthFirst({ start }: SpanTable, drafts: Draft[]): Draft[] {
  const children = new Map<Draft | null, Draft[]>([null, ...drafts].map((draft) => [draft, []]));
  const byStart = drafts.toSorted((a, b) => start[a.timed.span] - start[b.timed.span]);
  for (const draft of byStart.reverse()) children.get(draft.parent)!.push(draft);
  const order: Draft[] = [];
  for (const waiting = children.get(null)!; waiting.length > 0;) {
    const draft = waiting.pop()!;
    order.push(draft);
    for (const child of children.get(draft)!) waiting.push(child);
  }
  return order;
}

function toNode(table: SpanTable, draft: Draft, parent: NodeIndex): RunNode {
  const { spans, timed, role } = draft;
  const first = role === 'model' ? timed : spans[0];
  const described = [first, ...spans.filter((facts) => facts !== first)];
  const any = (field: 'model' | 'requestModel' | 'callId'): string => described.find((at) => at[field])?.[field] ?? '';
  const service = serviceOf(table, first.span);
  const goesByService = role === 'agent' && draft.generic && !first.label && !first.subagent;
  return {
    kind: role as NodeKind,
    name: goesByService && service !== UNKNOWN_SERVICE ? service : draft.name,
    description: draft.description,
    span: first.span,
    spans: described.map(({ span }) => span),
    parent,
    subtreeEnd: 0,
    start: table.start[timed.span],
    duration: table.duration[timed.span],
    agent: -1,
    round: 0,
    model: any('model'),
    requestModel: any('requestModel'),
    tool: role === 'tool' || first.subagent ? first.name : '',
    callId: any('callId'),
    tokens: null,
    ownTokens: null,
    recordedCost: null,
    failed: spans.some(({ failed }) => failed),
    failedBelow: false,
    folded: 0,
    foldedFailures: 0,
  };
}

function closeSubtrees(nodes: RunNode[]): void {
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at];
    node.subtreeEnd ||= at + 1;
    if (node.parent === NO_NODE) continue;
    nodes[node.parent].subtreeEnd ||= node.subtreeEnd;
    nodes[node.parent].failedBelow ||= node.failed || node.failedBelow;
  }
}

function assignAgents(table: SpanTable, nodes: RunNode[], drafts: Draft[]): Agent[] {
  const agents: Agent[] = [];
  const indexes = new Map<string, number>();
  const named = (name: string): number => {
    if (!indexes.has(name)) indexes.set(name, agents.push({ name, rounds: [] }) - 1);
    return indexes.get(name)!;
  };
  // The nearest agent above each node, or else the nearest workflow.
  const owners = new Int32Array(nodes.length);
  nodes.forEach((node, at) => {
    const above = node.parent === NO_NODE ? NO_NODE : owners[node.parent];
    const inAgent = nodes[above]?.kind === 'agent';
    const owner = (owners[at] = node.kind === 'agent' || (node.kind === 'workflow' && !inAgent) ? at : above);
    if (node.kind !== 'agent' && !inAgent && !isCall(node) && !node.ownTokens) return;
    const { agentName } = drafts[at].spans[0];
    if (nodes[owner]?.kind !== 'agent' && (agentName || owner === NO_NODE)) {
      node.agent = named(agentName || serviceOf(table, node.span));
      return;
    }
    const round = nodes[owner];
    if (round.agent < 0) agents[(round.agent = named(round.name))].rounds.push(owner);
    node.agent = round.agent;
  });
  for (const { rounds } of agents) {
    rounds.sort((a, b) => nodes[a].start - nodes[b].start).forEach((node, at) => (nodes[node].round = at + 1));
  }
  return agents;
}

function foldPlumbing(table: SpanTable, nodes: RunNode[]): Int32Array {
  const nodeOfSpan = new Int32Array(table.count).fill(NO_NODE);
  nodes.forEach(({ spans }, at) => spans.forEach((span) => (nodeOfSpan[span] = at)));
  for (let span = 0; span < table.count; span++) {
    if (nodeOfSpan[span] !== NO_NODE || table.parent[span] === NO_SPAN) continue;
    const at = (nodeOfSpan[span] = nodeOfSpan[table.parent[span]]);
    if (at === NO_NODE) continue;
    nodes[at].folded++;
    if (hasFlag(table, span, Flag.Error)) nodes[at].foldedFailures++;
  }
  return nodeOfSpan;
}

function buildRun(table: SpanTable, facts: SpanFacts[]): Run {
  const drafts = depthFirst(table, draftNodes(table, facts));
  const indexes = new Map<Draft | null, NodeIndex>(drafts.map((draft, at) => [draft, at]));
  const nodes = drafts.map((draft) => toNode(table, draft, indexes.get(draft.parent) ?? NO_NODE));
  closeSubtrees(nodes);
  const tokens = countTokens(nodes, drafts);
  return { nodes, agents: assignAgents(table, nodes, drafts), nodeOfSpan: foldPlumbing(table, nodes), tokens };
}

function runFinder(trace: Trace): (pace: Pace) => Promise<Run> {
  const { table } = trace;
  const count = hasAgentSpans(table) ? table.count : 0;
  const read = count > 0 ? factsReader(trace) : () => null;
  let facts: SpanFacts[] = [];
  let next = 0;
  let run: Run | undefined;
  return async (pace) => {
    while (next < count) {
      const found = read(next++);
      if (found) facts.push(found);
      // One span may hold megabytes of prompt.
      const pause = found || next % 1024 === 0 ? pace(next, count) : undefined;
      if (pause) await pause;
    }
    run ??= buildRun(table, facts);
    facts = [];
    return run;
  };
}

const finders = new WeakMap<Trace, ReturnType<typeof runFinder>>();

/**
 * The trace's run, which has no nodes if the trace has no spans of models, agents or tools. Concurrent callers share
 * the work, and progress is kept when one cancels.
 */
export function findRun(trace: Trace, pace: Pace): Promise<Run> {
  if (!finders.has(trace)) finders.set(trace, runFinder(trace));
  return finders.get(trace)!(pace);
}

/** A trace's tokens, each counted once, or null if it records none. An ordinary trace costs one look at its flags. */
export function traceTokens(trace: Trace): Tokens | null {
  if (!hasAgentSpans(trace.table)) return null;
  const read = factsReader(trace);
  const facts = Array.from(trace.table.flags, (_, span) => read(span)).filter((found) => found !== null);
  return buildRun(trace.table, facts).tokens;
}

/** The tokens that each span accounts for, counted once. Spans that account for none are left out. */
export function spanTokens({ nodes }: Run): Map<SpanIndex, Tokens> {
  return new Map(nodes.flatMap(({ span, ownTokens }) => (ownTokens ? [[span, ownTokens] as const] : [])));
}
