import { describe, expect, it } from 'vitest';
import { otlpLog, withOtlpLogs } from '../../formats/logs/testing/otlpLogs';
import { readContent } from './content';
import { previewOf, storyOf } from './story';
import { drawRun } from './testing/describeRun';

async function contentOf(attributes, line = 'app: chat 0-10 gen_ai.operation.name=chat') {
  const { trace, run } = await drawRun(line, { 1: attributes });
  return { ...readContent(trace, run.nodes[0]), node: run.nodes[0], preview: previewOf(trace, run, 0) };
}

const toolContent = (attributes) => contentOf(attributes, 'app: t 0-10 gen_ai.operation.name=execute_tool');

const lines = ({ prompt, reply }) =>
  [...prompt, ...reply].flatMap(({ role, parts }) =>
    parts.map(({ type, text, id }) => `${role} ${type}${id ? ` ${id}` : ''}: ${text}`),
  );

const under = (prefix, attributes) =>
  Object.fromEntries(Object.entries(attributes).map(([key, value]) => [prefix + key, value]));

const ARGS = { city: 'Oslo' };
const OPENAI_CALL = { id: 'c1', type: 'function', function: { name: 'weather', arguments: JSON.stringify(ARGS) } };
const OPENAI_MESSAGES = [
  { role: 'system', content: 'Be brief.' },
  { role: 'user', content: 'Rain?' },
  { role: 'assistant', content: null, tool_calls: [OPENAI_CALL] },
  { role: 'tool', tool_call_id: 'c1', content: 'dry' },
];
const OTEL = {
  'gen_ai.system_instructions': [{ type: 'text', content: 'Be brief.' }],
  'gen_ai.input.messages': [
    { role: 'user', parts: [{ type: 'text', content: 'Rain?' }] },
    { role: 'assistant', parts: [{ type: 'tool_call', id: 'c1', name: 'weather', arguments: ARGS }] },
    { role: 'tool', parts: [{ type: 'tool_call_response', id: 'c1', response: 'dry' }] },
  ],
  'gen_ai.output.messages': [{ role: 'assistant', parts: [{ type: 'text', content: 'No.' }] }],
};
const langChain = (type, kwargs) => ({ lc: 1, type: 'constructor', id: ['langchain', type], kwargs });

const SPELLINGS = {
  OpenTelemetry: OTEL,
  'a details event': { events: [{ event: 'gen_ai.client.inference.operation.details', ...OTEL }] },
  'content events': {
    events: [
      { event: 'gen_ai.content.prompt', 'gen_ai.prompt': OPENAI_MESSAGES },
      { event: 'gen_ai.content.completion', 'gen_ai.completion': 'No.' },
    ],
  },
  'an event a message': {
    events: [
      { event: 'gen_ai.system.message', content: 'Be brief.' },
      { event: 'gen_ai.user.message', content: [{ text: 'Rain?' }] },
      { event: 'gen_ai.assistant.message', tool_calls: [OPENAI_CALL] },
      { event: 'gen_ai.tool.message', body: { id: 'c1', content: 'dry' } },
      { event: 'gen_ai.choice', index: 0, message: { content: 'No.' } },
    ],
  },
  OpenInference: {
    ...under('llm.input_messages.', {
      ...under('10.message.', { role: 'tool', tool_call_id: 'c1', content: 'dry' }),
      ...under('0.message.', { role: 'system', content: 'Be brief.' }),
      '1.message.role': 'user',
      ...under('1.message.contents.0.message_content.', { type: 'text', text: 'Rain?' }),
      '2.message.role': 'assistant',
      ...under('2.message.tool_calls.0.tool_call.', {
        id: 'c1',
        'function.name': 'weather',
        'function.arguments': ARGS,
      }),
    }),
    ...under('llm.output_messages.0.message.', { role: 'assistant', content: 'No.' }),
  },
  OpenLLMetry: {
    ...under('gen_ai.prompt.', {
      ...{
        '0.role': 'system',
        '0.content': 'Be brief.',
        '1.role': 'user',
        '1.content': 'Rain?',
        '2.role': 'assistant',
      },
      ...under('2.tool_calls.0.', { id: 'c1', name: 'weather', arguments: ARGS }),
      ...under('3.', { role: 'tool', tool_call_id: 'c1', content: 'dry' }),
    }),
    'gen_ai.completion.0.content': 'No.',
  },
  Vercel: {
    'ai.prompt': {
      system: 'Be brief.',
      messages: [
        { role: 'user', content: [{ type: 'text', text: 'Rain?' }] },
        { role: 'assistant', content: [{ type: 'tool-call', toolCallId: 'c1', toolName: 'weather', input: ARGS }] },
        { role: 'tool', content: [{ type: 'tool-result', toolCallId: 'c1', output: { type: 'text', value: 'dry' } }] },
      ],
    },
    'ai.response.text': 'No.',
  },
  'Google ADK': {
    'gcp.vertex.agent.llm_request': {
      config: { system_instruction: 'Be brief.' },
      contents: [
        { role: 'user', parts: [{ text: 'Rain?' }] },
        { role: 'model', parts: [{ function_call: { id: 'c1', name: 'weather', args: ARGS } }] },
        { role: 'user', parts: [{ function_response: { id: 'c1', response: 'dry' } }] },
      ],
    },
    'gcp.vertex.agent.llm_response': { content: { role: 'model', parts: [{ text: 'No.' }] } },
  },
  'a raw request': {
    'input.value': { messages: OPENAI_MESSAGES },
    'output.value': { choices: [{ message: { role: 'assistant', content: 'No.' } }] },
  },
  'the Responses API': {
    'input.value': {
      instructions: 'Be brief.',
      input: [
        { role: 'user', content: 'Rain?' },
        { type: 'function_call', call_id: 'c1', name: 'weather', arguments: JSON.stringify(ARGS) },
        { type: 'function_call_output', call_id: 'c1', output: 'dry' },
      ],
    },
    'output.value': {
      output: [{ type: 'message', role: 'assistant', content: [{ type: 'output_text', text: 'No.' }] }],
    },
  },
  "LangChain's pairs and dictionaries": {
    'input.value': {
      messages: [
        ['system', 'Be brief.'],
        ['human', 'Rain?'],
        { type: 'ai', data: { type: 'ai', content: '', tool_calls: [{ id: 'c1', name: 'weather', args: ARGS }] } },
        { type: 'tool', data: { type: 'tool', content: 'dry', tool_call_id: 'c1' } },
      ],
    },
    'output.value': 'No.',
  },
  LangChain: {
    'input.value': {
      messages: [
        [
          langChain('SystemMessage', { content: 'Be brief.' }),
          langChain('HumanMessage', { content: 'Rain?' }),
          langChain('AIMessage', { content: '', tool_calls: [{ id: 'c1', name: 'weather', args: ARGS }] }),
          langChain('ToolMessage', { content: 'dry', tool_call_id: 'c1' }),
        ],
      ],
    },
    'output.value': { generations: [[{ message: langChain('AIMessage', { content: 'No.' }) }]] },
  },
};

describe('a conversation', () => {
  it.for(Object.keys(SPELLINGS))('reads the same from %s', async (spelling) => {
    expect(lines(await contentOf(SPELLINGS[spelling]))).toEqual([
      'system text: Be brief.',
      'user text: Rain?',
      'assistant call c1: {"city":"Oslo"}',
      'tool result c1: dry',
      'assistant text: No.',
    ]);
  });

  const EVENTS = [
    ['gen_ai.system.message', { content: 'Be brief.' }],
    ['gen_ai.user.message', { content: 'Rain?' }],
    ['gen_ai.assistant.message', { tool_calls: [OPENAI_CALL] }],
    ['gen_ai.tool.message', { id: 'c1', content: 'dry' }],
    ['gen_ai.choice', { index: 0, finish_reason: 'stop', message: { role: 'assistant', content: 'No.' } }],
  ];
  const LOG_EVENTS = {
    'maps as bodies': [EVENTS.map(([eventName, body], at) => otlpLog(1, at, body, { eventName }))],
    'JSON as bodies': [
      EVENTS.map(([name, body], at) => otlpLog(1, at, JSON.stringify(body), { attributes: { 'event.name': name } })),
    ],
    'requests out of order': EVENTS.map(([eventName, body], at) => [otlpLog(1, at, body, { eventName })]).reverse(),
    'one event of details': [
      [otlpLog(1, 9, undefined, { eventName: 'gen_ai.client.inference.operation.details', attributes: OTEL })],
    ],
  };

  it.for(Object.keys(LOG_EVENTS))('reads the same from log records with %s', async (spelling) => {
    const { trace, run } = await drawRun('app: chat 0-10 gen_ai.operation.name=chat');
    const joined = await withOtlpLogs(trace, ...LOG_EVENTS[spelling], [otlpLog(1, 2, 'An ordinary line')]);
    expect(lines(readContent(joined, run.nodes[0]))).toEqual(lines(await contentOf(OTEL)));
  });

  it('keeps what there is of messages that were cut off', async () => {
    const content = await contentOf({ 'gen_ai.input.messages': JSON.stringify(OPENAI_MESSAGES).slice(0, 70) });
    expect([lines(content), content.cutOff]).toEqual([['system text: Be brief.', 'user text: Rai'], true]);
  });

  it('keeps every digit, reasoning, media and parts that it does not know', async () => {
    const parts = [
      '{"type":"reasoning","content":"Hmm."}',
      '{"type":"tool_call","name":"get","arguments":{"id":9007199254740993}}',
      '{"type":"blob","mime_type":"image/png","content":"AAAA"}',
      '{"type":"new","size":3}',
    ];
    const content = await contentOf({ 'gen_ai.output.messages': `[{"role":"assistant","parts":[${parts}]}]` });
    expect(content.reply[0].parts).toMatchObject([
      { type: 'reasoning', text: 'Hmm.' },
      { type: 'call', text: '{"id":9007199254740993}' },
      { type: 'media', url: 'data:image/png;base64,AAAA' },
      { type: 'data', text: '{"type":"new","size":3}' },
    ]);
  });

  it('shows a structured reply as it was said, with the calls that came with it', async () => {
    const calls = [{ toolCallId: 'c1', toolName: 'weather', args: '{}' }];
    const content = await contentOf({ 'ai.response.object': [{ title: 'a' }], 'ai.response.toolCalls': calls });
    expect(lines(content)).toEqual(['assistant text: [{"title":"a"}]', 'assistant call c1: {}']);
    expect(content.preview).toBe('→ weather · [{"title":"a"}]');
  });

  it.for([
    under('llm.output_messages.0.message.', {
      role: 'assistant',
      function_call_name: 'weather',
      function_call_arguments_json: ARGS,
    }),
    under('gen_ai.completion.0.', { 'function_call.name': 'weather', 'function_call.arguments': ARGS }),
    { 'llm.function_call': OPENAI_CALL.function },
    { 'output.value': { choices: [{ message: { role: 'assistant', function_call: OPENAI_CALL.function } }] } },
  ])('has the function call of an older API: %#', async (attributes) => {
    const content = await contentOf(attributes);
    expect([lines(content), content.preview]).toEqual([['assistant call: {"city":"Oslo"}'], '→ weather']);
  });

  it.for([
    [{ 'llm.prompts.0.prompt.text': 'a', 'llm.choices.0.completion.text': 'b' }, ['user text: a', 'assistant text: b']],
    [{ 'llm.prompts': ['a'] }, ['user text: a']],
    [under('embedding.embeddings.0.embedding.', { text: 'a', vector: [1] }), ['user text: a']],
    [{ 'ai.values': ['"a"', '"b"'] }, ['user text: a', 'user text: b']],
    [{ 'ai.response.reasoning': 'Hmm.', 'ai.response.text': 'b' }, ['assistant reasoning: Hmm.', 'assistant text: b']],
    [{ 'gen_ai.completion.0.refusal': 'No.' }, ['assistant text: No.']],
  ])('has texts that are not messages: %j', async ([attributes, expected]) => {
    expect(lines(await contentOf(attributes))).toEqual(expected);
  });

  it('is previewed without Markdown, but with the stars of a sum', async () => {
    expect((await contentOf({ 'gen_ai.completion': '**So** 2**3 + 4**2' })).preview).toBe('So 2**3 + 4**2');
  });

  it('cannot reach prototypes through its keys', async () => {
    await contentOf({ 'gen_ai.prompt.0.__proto__.polluted': 'yes', 'gen_ai.prompt.0.constructor.prototype.x': '1' });
    expect([{}.polluted, {}.x]).toEqual([undefined, undefined]);
  });
});

describe('other content', () => {
  it("is a tool's input and output, out of their envelopes", async () => {
    const result = { content: [{ type: 'text', text: 'no such city' }], isError: true };
    const content = await toolContent({
      'gen_ai.tool.call.arguments': { input_str: "{'city': 'Oslo'}", inputs: ARGS, tags: [] },
      'gen_ai.tool.call.result': result,
    });
    expect(content.given.text).toBe('{"city":"Oslo"}');
    expect(content.returned).toEqual({ text: 'no such city', recorded: JSON.stringify(result) });
    expect([content.node.failed, content.preview]).toEqual([true, 'city: Oslo']);
  });

  it('is a text that was recorded as a JSON string', async () => {
    const content = await toolContent({ 'traceloop.entity.output': '"\\u00a1Hola!\\nBye"' });
    expect(content.returned.text).toBe('¡Hola!\nBye');
  });

  it("is Claude Code's output event", async () => {
    const attributes = { full_command: 'ls', events: [{ event: 'tool.output', output: 'a.txt' }] };
    const content = await contentOf(attributes, 'cc: claude_code.tool 0-1 tool_name=Bash');
    expect([content.given.text, content.returned.text]).toEqual(['ls', 'a.txt']);
  });

  it.for([
    [
      'openinference.span.kind=RERANKER',
      { 'reranker.query': 'Rain?', 'reranker.output_documents.0.document.content': 'dry' },
    ],
    [
      'gen_ai.operation.name=search_memory',
      { 'gen_ai.memory.query.text': 'Rain?', 'gen_ai.memory.records': [{ content: 'dry' }] },
    ],
  ])('is the query and documents of %s', async ([kind, attributes]) => {
    const content = await contentOf(attributes, `app: search 0-10 ${kind}`);
    expect(content).toMatchObject({
      node: { kind: 'retrieval' },
      given: { text: 'Rain?' },
      documents: [{ text: 'dry' }],
    });
  });

  it('is documents, offered tools and how a call ended', async () => {
    const content = await contentOf({
      ...under('retrieval.documents.0.document.', { content: 'Text', score: 0.5, metadata: { source: 'a.md' } }),
      'llm.tools.0.tool.json_schema': { type: 'function', function: { name: 'weather', description: 'Looks out' } },
      'gen_ai.response.finish_reasons': ['length'],
      'gen_ai.response.time_to_first_chunk': 0.25,
      events: [{ event: 'exception', 'exception.message': 'overloaded' }],
    });
    expect(content).toMatchObject({
      documents: [{ title: 'a.md', score: '0.5', text: 'Text' }],
      toolsOffered: [{ name: 'weather', description: 'Looks out' }],
      stopReason: 'length',
      firstToken: 250e6,
      error: 'overloaded',
    });
  });
});

describe("an agent's story", () => {
  it('comes from its own model calls where it records none', async () => {
    const picture = `app: a 0-90 gen_ai.operation.name=invoke_agent
      app: chat 0-10 gen_ai.operation.name=chat gen_ai.prompt=Rain?
      app: chat 10-20 gen_ai.operation.name=chat gen_ai.prompt=Sure? gen_ai.completion=No.
      app: b 30-40 gen_ai.operation.name=invoke_agent
        app: chat 30-40 gen_ai.operation.name=chat gen_ai.prompt=Other gen_ai.completion=Other`;
    const { trace, run } = await drawRun(picture);
    const story = storyOf(trace, run, 0);
    expect([story.toldBy, lines(story)]).toEqual([2, ['user text: Sure?', 'assistant text: No.']]);
    expect(lines({ prompt: story.exchange, reply: [] })).toEqual(['user text: Rain?', 'assistant text: No.']);
    expect(previewOf(trace, run, 0)).toBe('Rain?');
  });
});
