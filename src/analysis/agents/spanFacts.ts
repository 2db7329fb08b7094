import type { Trace } from '../../trace/buildTrace';
import { readRecord } from '../../trace/readSpan';
import { Flag, hasChildren, hasFlag, nameOf, type SpanIndex } from '../../trace/table';
import { MAIN_THREAD } from './conventions';
import { Fields, roleOfName, type NamedRole } from './fields';
import { labelsOf, namesAgent, ownName, subagentLabels, type Labels } from './naming';
import { readTokens, type Tokens } from './tokens';
import type { Role } from './vocabulary';

/** What one span says about itself, without its long texts. */
export interface SpanFacts extends Labels {
  span: SpanIndex;
  role: Role;
  /** The role rests only on an agent or model name, which tracers also copy onto other spans. */
  guessed: boolean;
  /** The label in its span name, such as `planner (continued)`. */
  label: string;
  isSession: boolean;
  /** It is of the agent kind, but does not say which agent. */
  isAnonymous: boolean;
  isGraphNode: boolean;
  /** For a tool that may have run a subagent, what to call that. */
  subagent: Labels | null;
  agentName: string;
  agentId: string;
  model: string;
  requestModel: string;
  responseId: string;
  callId: string;
  tokens: Tokens | null;
  /** The span's convention leaves cached tokens out of its input count. */
  inputExcludesCache: boolean;
  /** In USD. */
  cost: number | null;
  failed: boolean;
}

/** How an MCP server reports a failure, in a span whose status stays unset. */
const MCP_FAILURE = /(?<!\\)"isError"\s*:\s*true\s*[,}]/;

function findRole(fields: Fields, name: string, tokens: Tokens | null): { role: Role; guessed: boolean } | null {
  const declared = fields.declaredRole();
  const hasModel = fields.text('model') !== '' || fields.text('requestModel') !== '';
  const sure = (role: Role): { role: Role; guessed: boolean } => ({ role, guessed: false });
  // LangChain records an agent as a chain like any other, and its name on all that it runs.
  if ((declared === 'step' || declared === 'workflow') && name && name === fields.name('runBy')) return sure('agent');
  if (declared) return sure(declared === 'step' && hasModel && tokens ? 'model' : declared);
  if (hasModel) return { role: 'model', guessed: !tokens };
  if (fields.name('toolName')) return sure('tool');
  const hasAgent = fields.name('agentName') !== '' || fields.name('agentDescription') !== '';
  if (tokens) return sure(hasAgent ? 'agent' : 'model');
  return hasAgent ? { role: 'agent', guessed: true } : null;
}

function readCost(fields: Fields): number | null {
  const [whole, input, output] = (['cost', 'inputCost', 'outputCost'] as const).map((at) => fields.amount(at)?.value);
  return whole ?? ((input ?? output) === undefined ? null : (input ?? 0) + (output ?? 0));
}

function readFacts(trace: Trace, span: SpanIndex, named: NamedRole | undefined): SpanFacts | null {
  const { table } = trace;
  const spanName = nameOf(table, span);
  const fields = new Fields(spanName, readRecord(trace, span).attributes);
  const tokens = readTokens(fields);
  const name = ownName(fields, spanName);
  const found = named ? { role: named.role, guessed: false } : findRole(fields, name, tokens);
  if (!found || (found.role === 'agent' && found.guessed && !hasChildren(table, span))) return null;
  const { role, guessed } = found;
  const label = named?.label ?? '';
  const failed =
    (hasFlag(table, span, Flag.Error) && !fields.is('severity', 'info')) ||
    fields.is('success', 'false') ||
    (role === 'tool' && MCP_FAILURE.test(fields.text('returned')));
  return {
    span,
    role,
    guessed,
    label,
    isSession: label === MAIN_THREAD,
    isAnonymous: role === 'agent' && !named && !namesAgent(fields, spanName),
    isGraphNode: name !== '' && name === fields.name('graphNode'),
    ...labelsOf(role, fields, label, spanName),
    subagent: role === 'tool' && named?.convention.toolsRunAgents ? subagentLabels(fields) : null,
    agentName: fields.name('agentName'),
    agentId: fields.name('agentId'),
    model: fields.name('model') || fields.name('requestModel'),
    requestModel: fields.name('requestModel'),
    responseId: fields.name('responseId'),
    // Only for these roles, because tracers copy the call ID onto the spans that a tool runs.
    callId: role === 'tool' || role === 'execution' || role === 'retrieval' ? fields.name('toolCallId') : '',
    tokens,
    inputExcludesCache: fields.amount('input')?.convention.inputExcludesCache ?? false,
    cost: readCost(fields),
    failed,
  };
}

/** Returns a reader of spans. It gives null for a span with no role in the run, usually without decoding it. */
export function factsReader(trace: Trace): (span: SpanIndex) => SpanFacts | null {
  const { table } = trace;
  const byName = table.names.map(roleOfName);
  return (span) => {
    const named = byName[table.name[span]];
    return named || hasFlag(table, span, Flag.Agent) ? readFacts(trace, span, named) : null;
  };
}
