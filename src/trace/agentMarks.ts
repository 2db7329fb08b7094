import { attributeText, type Attribute } from './span';
import { Flag, type SpanTable } from './table';

const inAndOut = (prefix: string, input: string, output: string): string[] => [prefix + input, prefix + output];

/** Agent tracers that leave a span's status unset mark a failure with one of these values. */
const FAILURE_VALUES = new Map([
  ['tool.is_error', 'true'],
  ['agent.is_error', 'true'],
  ['execution.success', 'false'],
]);

export const AGENT_FAILURE_KEYS = [...FAILURE_VALUES.keys()];

export const marksAgentFailure = ({ key, value }: Attribute): boolean =>
  FAILURE_VALUES.has(key) && FAILURE_VALUES.get(key) === attributeText(value).toLowerCase();

/**
 * A span with one of these attributes gets `Flag.Agent`, and only such spans are decoded to find a run. They are whole
 * keys with short values, which the readers recognize at no cost to other spans. What they mean is in
 * `analysis/agents/conventions.ts`.
 */
export const AGENT_ATTRIBUTES: readonly string[] = [
  ...['gen_ai.operation.name', 'gen_ai.span.kind', 'gen_ai.provider.name', 'gen_ai.system'],
  ...['gen_ai.request.model', 'gen_ai.response.model', 'gen_ai.agent.name', 'gen_ai.tool.name', 'mcp.method.name'],
  ...inAndOut('gen_ai.usage.', 'input_tokens', 'output_tokens'),
  ...inAndOut('gen_ai.usage.', 'prompt_tokens', 'completion_tokens'),
  ...['openinference.span.kind', 'llm.model_name', ...inAndOut('llm.token_count.', 'prompt', 'completion')],
  ...inAndOut('decision.token_count.', 'input', 'output'),
  ...['traceloop.span.kind', 'ioa_observe.span.kind', 'llm.request.type'],
  ...['ai.operationId', 'ai.model.id', 'ai.toolCall.name', 'ai.usage.tokens'],
  ...inAndOut('ai.usage.', 'inputTokens', 'outputTokens'),
  ...inAndOut('ai.usage.', 'promptTokens', 'completionTokens'),
  ...['agent.subagent_type', 'tool.is_error'],
  ...['agent.tokens.', 'session.tokens.'].flatMap((prefix) => [
    ...inAndOut(prefix, 'input', 'output'),
    ...inAndOut(prefix, 'input_tokens', 'output_tokens'),
  ]),
];

/** Agent spans that have none of those attributes, and are recognized by their name. */
const AGENT_NAME = /^(claude_code\.|subagent(_result)?:|ai\.((generate|stream)(Text|Object)|embed|toolCall))/;

const answers = new WeakMap<SpanTable, boolean>();

/** Whether a trace has spans of a model, an agent or a tool. It reads only the table. */
export function hasAgentSpans(table: SpanTable): boolean {
  let answer = answers.get(table);
  if (answer === undefined) {
    answer = (table.allFlags & Flag.Agent) !== 0 || table.names.some((name) => AGENT_NAME.test(name));
    answers.set(table, answer);
  }
  return answer;
}
