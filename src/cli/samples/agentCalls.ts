import { http } from './calls';
import { Failure, failureOf, type ActiveSpan, type Work } from './recorder';

/** Made-up models, with USD per million tokens, so that the spans can carry a cost. */
export const MODELS = {
  'heron-large': { input: 4, cacheRead: 0.4, cacheWrite: 5, output: 20, msPerToken: 16 },
  'heron-small': { input: 0.8, cacheRead: 0.08, cacheWrite: 1, output: 4, msPerToken: 7 },
};

export interface AgentSpec {
  name: string;
  description: string;
  model: keyof typeof MODELS;
  instructions: string;
  tools: Record<string, string>;
}

export interface ToolUse {
  name: string;
  input: object;
  /** Does the work inside the tool's span, and returns its output. */
  run: (span: ActiveSpan) => string;
}

export interface Turn {
  thinking?: string;
  text?: string;
  /** They run in parallel. */
  tools?: ToolUse[];
  /** The provider refuses the first try. */
  rateLimited?: boolean;
}

const TOKENS_PER_TOOL = 380;
const tokensIn = (value: unknown): number => Math.ceil(JSON.stringify(value).length / 3.4);
const textPart = (content: string): object => ({ type: 'text', content });

function callProvider(span: ActiveSpan, ms: number, rateLimited?: boolean): void {
  const post = (work: Work): void => http(span, 'model-api', 'POST https://models.example.com/v1/chat', work);
  if (rateLimited) {
    failureOf(() =>
      post((client) => {
        client.spend(90);
        client.raise('429', new Failure('Too many requests; retry after 2 s', 8, 429));
      }),
    );
    span.spend(2000, 0.02);
  }
  post((client) => client.spend(ms, 0.1));
}

function useTool(agent: ActiveSpan, spec: AgentSpec, { name, input, run }: ToolUse, id: string): string {
  let output = '';
  const attributes = {
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.tool.name': name,
    'gen_ai.tool.description': spec.tools[name],
    'gen_ai.tool.call.id': id,
    'gen_ai.tool.call.arguments': JSON.stringify(input),
  };
  const work: Work = (span) => span.set({ 'gen_ai.tool.call.result': (output = run(span)) });
  const failure = failureOf(() => agent.child(`execute_tool ${name}`, attributes, work));
  return failure ? `Error: ${failure.message}` : output;
}

/** One round of an agent: a model call for each turn, then the tools that it asked for. Returns its last words. */
export function runAgent(parent: ActiveSpan, spec: AgentSpec, task: string, turns: Turn[]): string {
  const { name, description, model, instructions } = spec;
  const price = MODELS[model];
  const history: object[] = [{ role: 'user', parts: [textPart(task)] }];
  const sum = { input: 0, output: 0 };
  let cached = 0;

  function takeTurn(agent: ActiveSpan, { thinking, text, tools = [], rateLimited }: Turn): void {
    const ids = tools.map(() => `call_${agent.random.hex(10)}`);
    const parts = [
      ...(thinking ? [{ type: 'reasoning', content: thinking }] : []),
      ...(text ? [textPart(text)] : []),
      ...tools.map((tool, at) => ({ type: 'tool_call', id: ids[at], name: tool.name, arguments: tool.input })),
    ];
    const input = tokensIn([instructions, history]) + TOKENS_PER_TOOL * (1 + Object.keys(spec.tools).length);
    const reasoning = thinking ? 3 * tokensIn(thinking) : 0;
    const output = tokensIn(parts) + reasoning;
    const written = turns.length > 1 ? Math.floor(input / 256) * 256 - cached : 0;
    const read = (input - cached - written) * price.input + cached * price.cacheRead + written * price.cacheWrite;
    const attributes = {
      'span.kind': 'client',
      'gen_ai.operation.name': 'chat',
      'gen_ai.provider.name': 'example-models',
      'gen_ai.request.model': model,
      'gen_ai.system_instructions': JSON.stringify([textPart(instructions)]),
      'gen_ai.tool.definitions': JSON.stringify(
        Object.entries(spec.tools).map(([tool, about]) => ({ type: 'function', name: tool, description: about })),
      ),
      'gen_ai.input.messages': JSON.stringify(history),
      'gen_ai.output.messages': JSON.stringify([{ role: 'assistant', parts }]),
      'gen_ai.response.finish_reasons': JSON.stringify([tools.length > 0 ? 'tool_call' : 'stop']),
      'gen_ai.usage.input_tokens': input,
      'gen_ai.usage.cache_read.input_tokens': cached,
      'gen_ai.usage.cache_write.input_tokens': written,
      'gen_ai.usage.output_tokens': output,
      'gen_ai.usage.reasoning.output_tokens': reasoning,
      'gen_ai.usage.cost': Math.round(read + output * price.output) / 1e6,
    };
    agent.child(`chat ${model}`, attributes, (span) =>
      callProvider(span, 500 + output * price.msPerToken, rateLimited),
    );
    cached += written;
    sum.input += input;
    sum.output += output;
    history.push({ role: 'assistant', parts });
    agent.inParallel(
      tools.map((tool, at) => () => {
        const response = useTool(agent, spec, tool, ids[at]);
        history.push({ role: 'tool', parts: [{ type: 'tool_call_response', id: ids[at], response }] });
      }),
    );
  }

  const identity = { 'gen_ai.agent.name': name, 'gen_ai.agent.description': description };
  parent.child(`invoke_agent ${name}`, { 'gen_ai.operation.name': 'invoke_agent', ...identity }, (agent) => {
    for (const turn of turns) takeTurn(agent, turn);
    agent.set({ 'gen_ai.usage.input_tokens': sum.input, 'gen_ai.usage.output_tokens': sum.output });
  });
  return turns.at(-1)?.text ?? '';
}
