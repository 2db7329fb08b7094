import { endOf, hasChildren, type SpanTable } from '../../trace/table';
import { isGenericName, type Labels } from './naming';
import type { SpanFacts } from './spanFacts';
import type { Role } from './vocabulary';

/** A node of the run in the making. */
export interface Draft extends Labels {
  role: Role;
  /** The spans that describe it. The first stands for it. */
  spans: SpanFacts[];
  /** The span that gives its start and duration. */
  timed: SpanFacts;
  parent: Draft | null;
  /** The latest span under it that reports totals for the whole session. */
  total: SpanFacts | null;
}

/** A draft with the bookkeeping that is needed only while spans are being merged. */
interface MutableDraft extends Draft {
  facts: SpanFacts;
  parent: MutableDraft | null;
  /** The nearest ancestor that is not a step, as recorded. */
  host: MutableDraft | null;
  /** The draft that takes over this one's children, after a merge or a new round. */
  replacement: MutableDraft | null;
  merged: boolean;
  /** Counts of the drafts under this one: its model calls, the agents that repeat it, and its results. */
  models: number;
  sameNameAgents: number;
  results: number;
}

const isSameCall = (a: SpanFacts, b: SpanFacts): boolean =>
  !a.responseId || !b.responseId || a.responseId === b.responseId;

/** Whether `inner` is the same agent again: a framework's own span inside it, or the other end of a call to it. */
function repeatsAgent(inner: SpanFacts, outer: SpanFacts): boolean {
  if (inner.role !== 'agent' || outer.role !== 'agent' || inner.label !== '') return false;
  const twoIds = inner.agentId !== '' && outer.agentId !== '' && inner.agentId !== outer.agentId;
  return inner.generic || (inner.name === outer.name && !twoIds);
}

const hasCopiedName = (inner: SpanFacts, outer: SpanFacts): boolean =>
  inner.role === 'agent' ? inner.agentName === outer.agentName : inner.model === outer.model && outer.role === 'model';

function linkUp(table: SpanTable, allFacts: SpanFacts[]): MutableDraft[] {
  const drafts: MutableDraft[] = [];
  const open: MutableDraft[] = [];
  for (const facts of allFacts) {
    while (open.length > 0 && table.subtreeEnd[open.at(-1)!.facts.span] <= facts.span) open.pop();
    const parent = open.at(-1) ?? null;
    const host = parent?.role === 'step' || parent?.role === 'execution' ? parent.host : parent;
    if (facts.guessed && host && hasCopiedName(facts, host.facts)) continue;
    const { role, name, description, generic } = facts;
    const draft: MutableDraft = {
      role,
      name,
      description,
      generic,
      facts,
      spans: [facts],
      timed: facts,
      total: null,
      parent,
      host,
      replacement: null,
      merged: false,
      models: 0,
      sameNameAgents: 0,
      results: 0,
    };
    if (host && role === 'model' && isSameCall(facts, host.facts)) host.models++;
    if (host && repeatsAgent(facts, host.facts)) host.sameNameAgents++;
    if (parent && role === 'result') parent.results++;
    drafts.push(draft);
    open.push(draft);
  }
  return drafts;
}

const current = (draft: MutableDraft | null): MutableDraft | null => draft?.replacement ?? draft;

function merge(draft: MutableDraft, into: MutableDraft): void {
  into.spans.push(draft.facts);
  draft.replacement = into;
  draft.merged = true;
}

function takeLabels(draft: Draft, { name, description, generic }: Labels): void {
  Object.assign(draft, { name, description, generic });
}

function placeModel(table: SpanTable, draft: MutableDraft, byResponse: Map<string, MutableDraft>): void {
  const { facts, host } = draft;
  const outer = current(host);
  const twin = byResponse.get(facts.responseId);
  const overlaps = ({ span }: SpanFacts): boolean =>
    table.start[span] <= endOf(table, facts.span) && table.start[facts.span] <= endOf(table, span);
  if (host && outer?.role === 'model' && host.models === 1 && isSameCall(facts, host.facts)) {
    // The innermost span times the call itself; a framework's may also hold the tools that followed.
    merge(draft, outer);
    outer.timed = facts;
    if (facts.model) outer.name = facts.name;
  } else if (twin && overlaps(twin.facts)) merge(draft, twin);
  else if (outer?.role === 'model') draft.parent = outer.parent;
  const call = current(draft)!;
  if (draft.models > 1) call.role = 'step';
  if (facts.responseId) byResponse.set(facts.responseId, call);
}

/** One tool call has at most the framework's span and both ends of an MCP call. More is a tool that calls itself. */
const MAX_SPANS_PER_TOOL = 3;

function placeTool(draft: MutableDraft): void {
  const { facts } = draft;
  const outer = current(draft.host);
  const agree = (a: string, b: string): boolean => !a || !b || a === b;
  // Under a model call, the tool's own model calls would be taken for repeats of that one.
  if (outer?.role === 'model') draft.parent = outer.parent;
  else if (outer?.role === draft.role && outer.name === draft.name && agree(outer.facts.callId, facts.callId)) {
    if (facts.role === 'tool' && outer.spans.length < MAX_SPANS_PER_TOOL) return merge(draft, outer);
  }
  if (facts.subagent && (draft.models > 0 || !facts.subagent.generic)) {
    draft.role = 'agent';
    takeLabels(draft, facts.subagent);
  }
}

/** An agent's first result span is merged into it. Each further one starts a new round, which takes the later tools. */
function placeResult(draft: MutableDraft, anchor: MutableDraft | null): void {
  if (anchor?.facts.role !== 'agent' || anchor.facts.isSession) return void (draft.role = 'agent');
  if (anchor.spans.length === 1) {
    merge(draft, anchor);
    if (anchor.results > 1) anchor.timed = draft.facts;
    if (anchor.generic && !draft.generic) takeLabels(anchor, draft);
    return;
  }
  draft.role = 'agent';
  draft.parent = anchor.parent;
  takeLabels(draft, anchor);
  anchor.replacement = draft;
}

/** A graph that a tool runs, and that calls a model, is a subagent. Without a name it takes the tool's. */
function promoteGraphs(drafts: MutableDraft[]): void {
  const withModels = new Set<MutableDraft | null>();
  for (const draft of drafts.toReversed()) {
    const { role, parent, facts } = draft;
    if (role === 'model' || (role === 'step' && withModels.has(draft))) withModels.add(parent);
    if (!facts.isGraphNode || parent?.role !== 'step' || parent.parent?.role !== 'tool') continue;
    if (parent.facts.isGraphNode || !withModels.has(parent)) continue;
    parent.role = 'agent';
    if (isGenericName(parent.name)) parent.name = parent.parent.name;
  }
}

/** Where a tracer loses its context, an agent's span stays empty and its work is recorded beside it, under its name. */
function joinEmptyAgents(table: SpanTable, drafts: MutableDraft[]): void {
  const empty = new Map<string, MutableDraft[]>();
  for (const draft of drafts) {
    const { facts, role, name } = draft;
    if ((role !== 'agent' && role !== 'step') || facts.label !== '') continue;
    const key = `${table.parent[facts.span]} ${name}`;
    if (!empty.has(key)) empty.set(key, []);
    const waiting = empty.get(key)!;
    if (hasChildren(table, facts.span)) {
      const twin = waiting.pop();
      if (twin && endOf(table, facts.span) <= endOf(table, twin.facts.span)) merge(draft, twin);
    } else if (role === 'agent' && !facts.tokens) waiting.push(draft);
  }
}

/** An agent without a name that only runs other agents is the workflow around them. */
function demoteWrappers(drafts: MutableDraft[]): void {
  const owners = new Map<MutableDraft | null, MutableDraft | null>();
  const [withAgents, withCalls] = [new Set<MutableDraft | null>(), new Set<MutableDraft | null>()];
  for (const draft of drafts) {
    const { role } = draft;
    const owner = owners.get(draft.parent) ?? null;
    owners.set(draft, role === 'agent' ? draft : owner);
    if (role === 'agent') withAgents.add(owner);
    else if (role === 'model' || role === 'tool' || role === 'retrieval') withCalls.add(owner);
  }
  for (const draft of withAgents) if (draft?.facts.isAnonymous && !withCalls.has(draft)) draft.role = 'workflow';
}

/** Decides which spans make one node, and what each node hangs under. In span order. */
export function draftNodes(table: SpanTable, allFacts: SpanFacts[]): Draft[] {
  const drafts = linkUp(table, allFacts);
  promoteGraphs(drafts);
  joinEmptyAgents(table, drafts);
  const byResponse = new Map<string, MutableDraft>();
  let standIn: MutableDraft | null = null;
  for (const draft of drafts) {
    const { facts, host, parent: recordedParent } = draft;
    const parent = (draft.parent = current(recordedParent));
    if (facts.role === 'model') placeModel(table, draft, byResponse);
    else if (facts.role === 'tool' || facts.role === 'retrieval') placeTool(draft);
    else if (facts.role === 'result') placeResult(draft, recordedParent);
    else if (facts.role === 'execution') {
      if (parent?.facts.role === 'tool') merge(draft, parent);
      else draft.role = 'tool';
    } else if (facts.role === 'total') {
      // Where the session's root is missing, its first total stands in for it.
      const session: MutableDraft = parent ?? (standIn ??= draft);
      if (session === draft) draft.role = 'agent';
      else merge(draft, session);
      if (!session.total || endOf(table, facts.span) >= endOf(table, session.total.span)) session.total = facts;
    } else if (host && repeatsAgent(facts, host.facts) && (host.sameNameAgents === 1 || facts.generic))
      draft.role = 'step';
    if (draft.role === 'step' && !parent) draft.role = 'workflow';
  }
  const kept = drafts.filter(({ merged }) => !merged);
  if (standIn) for (const draft of kept) if (draft !== standIn) draft.parent ??= standIn;
  demoteWrappers(kept);
  return kept;
}
