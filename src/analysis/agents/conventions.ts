import type { Convention, Role } from './vocabulary';

/** What a session's root does itself, outside its subagents. */
export const MAIN_THREAD = 'main thread';

const under = (prefix: string, ...suffixes: string[]): string[] => suffixes.map((suffix) => prefix + suffix);

const all = (role: Role, ...values: string[]): Record<string, Role> =>
  Object.fromEntries(values.map((value) => [value, role]));

const forgeTokens = (...suffixes: string[]): string[] => [
  ...under('agent.tokens.', ...suffixes),
  ...under('session.tokens.', ...suffixes),
];

/** As OpenLLMetry and OpenInference pass it on, and as Phoenix stores it. */
const langChainMetadata = (key: string): string[] => [
  `traceloop.association.properties.${key}`,
  `metadata#${key}`,
  `metadata.${key}`,
];

const KINDS: Record<string, Role> = {
  ...all('model', 'llm', 'embedding', 'decision'),
  ...all('retrieval', 'retriever', 'reranker'),
  ...all('note', 'guardrail', 'evaluator'),
  ...all('workflow', 'workflow', 'graph'),
  ...all('step', 'chain', 'task', 'prompt'),
  agent: 'agent',
  tool: 'tool',
};

/** Where a span follows several conventions, the earlier one decides, field by field. */
export const CONVENTIONS: Convention[] = [
  {
    name: 'Claude Code requests',
    only: /^claude_code\.llm_request$/,
    spanNames: [[/^claude_code\.llm_request$/, 'model']],
    inputExcludesCache: true,
    keys: {
      input: ['input_tokens'],
      output: ['output_tokens'],
      cacheRead: ['cache_read_tokens'],
      cacheWrite: ['cache_creation_tokens'],
      model: ['model'],
      reply: ['response.model_output'],
      stopReason: ['stop_reason'],
      firstTokenMillis: ['ttft_ms'],
    },
  },
  {
    name: 'Claude Code',
    only: /^claude_code\./,
    spanNames: [
      [/^claude_code\.interaction$/, 'agent', MAIN_THREAD],
      [/^claude_code\.tool$/, 'tool'],
      [/^claude_code\.tool\.execution$/, 'execution'],
      [/^claude_code\.tool\.blocked_on_user$/, 'step', 'waiting for permission'],
      [/^claude_code\.(hook)$/, 'note'],
    ],
    toolsRunAgents: true,
    keys: {
      agentType: ['subagent_type'],
      toolName: ['tool_name'],
      toolCallId: ['tool_use_id'],
      entityName: ['hook_name'],
      given: ['user_prompt', 'tool_input', 'full_command', 'file_path', 'skill_name', 'decision'],
      success: ['success'],
    },
  },
  {
    name: 'claude-forge results',
    only: /^subagent_result:/,
    inputExcludesCache: true,
    keys: { input: ['gen_ai.usage.input_tokens'] },
  },
  {
    name: 'claude-forge',
    spanNames: [
      [/^session: /, 'agent', MAIN_THREAD],
      [/^session_complete$/, 'total', MAIN_THREAD],
      [/^subagent:(.*)/s, 'agent'],
      [/^subagent_result:(.*)/s, 'result'],
      [/^tool:(.*)/s, 'tool'],
      [/^(?:message:|permission_(?:requested|denied):|security:dp|(?:compaction|instructions\.loaded)$)/, 'note'],
    ],
    inputExcludesCache: true,
    keys: {
      input: forgeTokens('input_tokens', 'input'),
      output: forgeTokens('output_tokens', 'output'),
      cacheRead: forgeTokens('cache_read_tokens', 'cache_read_input_tokens', 'cache_read'),
      cacheWrite: forgeTokens('cache_creation_tokens', 'cache_creation_input_tokens', 'cache_creation'),
      turns: ['forge.turns', ...forgeTokens('turns')],
      agentName: ['forge.role'],
      agentDescription: ['agent.description', 'sendmessage.summary'],
      agentType: ['agent.subagent_type'],
      given: ['agent.prompt', 'user.prompt', 'tool.input', 'security.detail'],
      returned: ['agent.output', 'tool.output'],
      severity: ['security.severity'],
    },
  },
  {
    name: 'OpenTelemetry GenAI',
    roles: {
      'gen_ai.operation.name': {
        ...all('model', 'chat', 'generate_content', 'text_completion', 'embeddings'),
        execute_tool: 'tool',
        invoke_agent: 'agent',
        ...all('note', 'create_agent', 'create_memory_store', 'delete_memory_store'),
        ...all('note', 'create_memory', 'update_memory', 'upsert_memory', 'delete_memory'),
        invoke_workflow: 'workflow',
        ...all('retrieval', 'retrieval', 'search_memory', 'rerank'),
      },
      'gen_ai.span.kind': KINDS,
      'mcp.method.name': { 'tools/call': 'tool', 'resources/read': 'retrieval' },
    },
    keys: {
      input: under('gen_ai.usage.', 'input_tokens', 'prompt_tokens'),
      output: under('gen_ai.usage.', 'output_tokens', 'completion_tokens'),
      cacheRead: under('gen_ai.usage.', 'cache_read.input_tokens', 'input_tokens.cached', 'cached_input_tokens'),
      cacheWrite: under(
        'gen_ai.usage.',
        ...['cache_write.input_tokens', 'cache_creation.input_tokens', 'input_tokens.cache_write'],
      ),
      reasoning: under('gen_ai.usage.', 'reasoning.output_tokens', 'output_tokens.reasoning'),
      total: ['gen_ai.usage.total_tokens'],
      cost: ['gen_ai.usage.cost'],
      model: ['gen_ai.response.model'],
      requestModel: ['gen_ai.request.model'],
      provider: ['gen_ai.provider.name', 'gen_ai.system'],
      responseId: ['gen_ai.response.id'],
      agentName: ['gen_ai.agent.name'],
      agentDescription: ['gen_ai.agent.description'],
      agentId: ['gen_ai.agent.id'],
      toolName: ['gen_ai.tool.name'],
      toolCallId: ['gen_ai.tool.call.id'],
      toolDescription: ['gen_ai.tool.description'],
      system: ['gen_ai.system_instructions'],
      prompt: ['gen_ai.input.messages', 'gen_ai.prompt'],
      reply: ['gen_ai.output.messages', 'gen_ai.completion'],
      toolsOffered: ['gen_ai.tool.definitions'],
      given: [
        ...under('gen_ai.', 'tool.call.arguments', 'retrieval.query.text', 'memory.query.text'),
        'mcp.resource.uri',
      ],
      returned: ['gen_ai.tool.call.result', 'gen_ai.evaluation.explanation'],
      documents: ['gen_ai.retrieval.documents', 'gen_ai.memory.records'],
      conversationId: ['gen_ai.conversation.id'],
      stopReason: ['gen_ai.response.finish_reasons'],
      firstTokenSeconds: ['gen_ai.response.time_to_first_chunk'],
    },
  },
  {
    name: 'OpenInference',
    roles: { 'openinference.span.kind': KINDS },
    keys: {
      input: ['llm.token_count.prompt', 'decision.token_count.input'],
      output: ['llm.token_count.completion', 'decision.token_count.output'],
      cacheRead: ['llm.token_count.prompt_details.cache_read'],
      cacheWrite: ['llm.token_count.prompt_details.cache_write'],
      reasoning: ['llm.token_count.completion_details.reasoning'],
      total: ['llm.token_count.total'],
      cost: ['llm.cost.total'],
      inputCost: ['llm.cost.prompt'],
      outputCost: ['llm.cost.completion'],
      model: [
        'llm.model_name',
        'llm.response.model_name',
        'embedding.model_name',
        'reranker.model_name',
        'decision.model_name',
      ],
      requestModel: ['llm.request.model_name'],
      provider: ['llm.provider', 'llm.system'],
      agentName: ['agent.name', 'graph.node.id'],
      toolName: ['tool.name'],
      toolCallId: ['tool.id'],
      toolDescription: ['tool.description'],
      prompt: ['llm.input_messages.'],
      reply: ['llm.output_messages.'],
      toolsOffered: ['llm.tools.'],
      promptTexts: ['llm.prompts.', 'embedding.embeddings.', 'llm.prompts'],
      replyTexts: ['llm.choices.'],
      replyCalls: ['llm.function_call'],
      given: ['reranker.query', 'input.value'],
      returned: ['output.value'],
      documents: ['retrieval.documents.', 'reranker.output_documents.', 'reranker.input_documents.'],
      conversationId: ['session.id'],
      stopReason: ['llm.finish_reason'],
    },
  },
  {
    name: 'OpenLLMetry',
    roles: {
      'traceloop.span.kind': KINDS,
      'llm.request.type': all('model', 'chat', 'completion', 'embedding', 'rerank'),
    },
    keys: {
      cacheRead: ['gen_ai.usage.cache_read_input_tokens'],
      cacheWrite: ['gen_ai.usage.cache_creation_input_tokens'],
      reasoning: ['gen_ai.usage.reasoning_tokens', 'llm.usage.reasoning_tokens'],
      total: ['llm.usage.total_tokens'],
      requestModel: ['traceloop.association.properties.ls_model_name'],
      entityName: ['traceloop.entity.name'],
      prompt: ['gen_ai.prompt.'],
      reply: ['gen_ai.completion.'],
      toolsOffered: ['llm.request.functions.'],
      given: ['traceloop.entity.input', 'gen_ai.task.input'],
      returned: ['traceloop.entity.output', 'gen_ai.task.output'],
      stopReason: ['gen_ai.completion.0.finish_reason', 'llm.response.finish_reason', 'llm.response.stop_reason'],
    },
  },
  {
    name: 'Vercel AI SDK',
    spanNames: [
      [/^ai\.\w+\.do(?:Generate|Stream|Embed)\b/, 'model'],
      [/^ai\.embed(?:Many)?\b/, 'model'],
      [/^(ai\.(?:generate|stream)(?:Text|Object))\b/, 'agent'],
      [/^ai\.toolCall\b/, 'tool'],
    ],
    roles: {
      'ai.operationId': {
        ...all('agent', ...under('ai.', 'generatetext', 'streamtext', 'generateobject', 'streamobject')),
        ...all('model', ...under('ai.', 'generatetext.dogenerate', 'generateobject.dogenerate', 'embed.doembed')),
        ...all('model', ...under('ai.', 'streamtext.dostream', 'streamobject.dostream', 'embedmany.doembed')),
        'ai.toolcall': 'tool',
      },
    },
    keys: {
      input: under('ai.usage.', 'inputTokens', 'promptTokens', 'tokens'),
      output: under('ai.usage.', 'outputTokens', 'completionTokens'),
      cacheRead: under('ai.usage.', 'inputTokenDetails.cacheReadTokens', 'cachedInputTokens'),
      cacheWrite: ['ai.usage.inputTokenDetails.cacheWriteTokens'],
      reasoning: under('ai.usage.', 'outputTokenDetails.reasoningTokens', 'reasoningTokens'),
      total: ['ai.usage.totalTokens'],
      model: ['ai.response.model'],
      requestModel: ['ai.model.id'],
      provider: ['ai.model.provider'],
      agentName: ['ai.telemetry.functionId'],
      toolName: ['ai.toolCall.name'],
      toolCallId: ['ai.toolCall.id'],
      prompt: ['ai.prompt.messages', 'ai.prompt'],
      reply: ['ai.response.text', 'ai.response.object'],
      promptTexts: ['ai.values', 'ai.value'],
      replyReasoning: ['ai.response.reasoning'],
      replyCalls: ['ai.response.toolCalls'],
      toolsOffered: ['ai.prompt.tools'],
      given: ['ai.toolCall.args'],
      returned: ['ai.toolCall.result'],
      stopReason: ['ai.response.finishReason'],
      firstTokenMillis: ['ai.response.msToFirstChunk'],
    },
  },
  {
    name: 'LangChain',
    keys: {
      runBy: langChainMetadata('lc_agent_name'),
      graphNode: langChainMetadata('langgraph_node'),
      toolCallId: langChainMetadata('lc_tool_call_id'),
    },
  },
  {
    name: 'Pydantic AI',
    keys: {
      cacheRead: ['gen_ai.usage.details.cache_read_tokens'],
      cacheWrite: ['gen_ai.usage.details.cache_write_tokens'],
      reasoning: under('gen_ai.usage.details.', 'reasoning_tokens', 'thoughts_tokens'),
      given: ['tool_arguments'],
      returned: ['final_result', 'tool_response'],
    },
  },
  {
    name: 'Google ADK',
    keys: {
      prompt: ['gcp.vertex.agent.llm_request'],
      reply: ['gcp.vertex.agent.llm_response'],
      given: ['gcp.vertex.agent.tool_call_args'],
      returned: ['gcp.vertex.agent.tool_response'],
    },
  },
  {
    name: 'AGNTCY Observe',
    roles: { 'ioa_observe.span.kind': KINDS },
    keys: {
      entityName: ['ioa_observe.entity.name'],
      given: ['ioa_observe.entity.input'],
      returned: ['ioa_observe.entity.output'],
    },
  },
];

/** Span events that each hold one message, with its role. A choice is a reply. */
export const MESSAGE_EVENTS = new Map([
  ['gen_ai.system.message', 'system'],
  ['gen_ai.user.message', 'user'],
  ['gen_ai.assistant.message', 'assistant'],
  ['gen_ai.tool.message', 'tool'],
]);
export const REPLY_EVENT = 'gen_ai.choice';
export const TOOL_OUTPUT_EVENT = 'tool.output';
