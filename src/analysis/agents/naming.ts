import type { Fields } from './fields';
import { asObject, parseLoosely, textOf } from './looseJson';
import type { Role } from './vocabulary';

export interface Labels {
  name: string;
  description: string;
  /** The name is only that of a framework or a type. */
  generic: boolean;
}

const GENERIC_NAME =
  /^(?:general[-_ ]purpose|(?:sub)?agent|task|default|LangGraph|AgentExecutor|RunnableSequence|Strands Agents|ai\.\w+)$/i;
const OPERATION_PREFIX = /^(?:invoke_agent|invoke_workflow|execute_tool|execute_task|retrieval|tools\/call) (?=\S)/;
/** Decorators name a span after the method that they wrap, as in `billing_agent.run`. */
const AGENT_METHOD = /^(\w+agent)\.(\w+)$/i;
export const CONTINUED = / \(continued\)$/;

// Names and descriptions come from attributes of any length, and are kept for every node.
const MAX_NAME_LENGTH = 80;
const MAX_DESCRIPTION_LENGTH = 400;

/** The start of a text, on one line. */
export function oneLine(text: string, longest: number): string {
  const line = text
    .slice(0, longest * 4)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > longest ? `${line.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…` : line;
}

function firstSpecific(candidates: string[], description: string): Labels {
  const given = candidates.filter(Boolean);
  const specific = given.find((name) => !GENERIC_NAME.test(name));
  const chosen = specific ?? given[0] ?? 'agent';
  const [, owner = chosen, method = ''] = (chosen.length <= MAX_NAME_LENGTH && AGENT_METHOD.exec(chosen)) || [];
  const name = oneLine(owner, MAX_NAME_LENGTH);
  return {
    name,
    description: description === name ? '' : oneLine(description || method, MAX_DESCRIPTION_LENGTH),
    generic: !specific,
  };
}

function agentLabels(fields: Fields, label: string, plainName: string): Labels {
  const description = fields.name('agentDescription');
  const own = [fields.name('agentName'), fields.name('entityName')];
  const isContinued = CONTINUED.test(label);
  const described = [isContinued ? '' : description, label.replace(CONTINUED, ''), fields.name('agentType')];
  const candidates = [...own, ...described];
  // A span's name repeats the agent's, so it helps only where there is no other.
  return firstSpecific(candidates.some(Boolean) ? candidates : [plainName], description);
}

/** For the tool call with which Claude Code starts a subagent. */
export function subagentLabels(fields: Fields): Labels {
  const input = asObject(parseLoosely(fields.text('given'))?.value);
  const description = textOf(input.description);
  return firstSpecific([fields.name('agentType') || textOf(input.subagent_type), description, 'subagent'], description);
}

/** The name that a span has apart from its operation. */
export const ownName = (fields: Fields, spanName: string): string =>
  fields.name('entityName') || spanName.replace(OPERATION_PREFIX, '');

/** Whether a span says which agent it is, rather than only having a name as any span has. */
export const namesAgent = (fields: Fields, spanName: string): boolean =>
  OPERATION_PREFIX.test(spanName) ||
  (['agentName', 'entityName', 'agentDescription', 'agentType', 'runBy'] as const).some((field) => fields.name(field));

export const isGenericName = (name: string): boolean => GENERIC_NAME.test(name);

export function labelsOf(role: Role, fields: Fields, label: string, spanName: string): Labels {
  const plainName = spanName.replace(OPERATION_PREFIX, '');
  if (role === 'agent' || role === 'result') return agentLabels(fields, label, plainName);
  const isTool = role === 'tool' || role === 'execution';
  const own = role === 'model' ? fields.name('model') || fields.name('requestModel') : '';
  const name = own || (isTool && fields.name('toolName')) || fields.name('entityName') || label || plainName;
  return {
    name: oneLine(name, MAX_NAME_LENGTH),
    description: isTool ? oneLine(fields.name('toolDescription'), MAX_DESCRIPTION_LENGTH) : '',
    generic: false,
  };
}
