import { describe, expect, it } from 'vitest';
import { hasCorpus, readCase, readCorpus } from '../../formats/testing/corpus';
import { AGENT_ATTRIBUTES, hasAgentSpans } from '../../trace/agentMarks';
import { nameOf } from '../../trace/table';
import { openTrace } from '../../trace/testing/drawTrace';
import { SECOND } from '../../trace/time';
import { findCriticalPath } from '../criticalPath/criticalPath';
import { summarizeTrace } from '../summary/summary';
import { CONVENTIONS } from './conventions';
import { layOutLanes, stackCalls } from './lanes';
import { layOutRun } from './rows';
import { findRun, spanTokens, traceTokens } from './run';
import { describeRun, drawRun, drawRunTrace, openRun, shortTokens } from './testing/describeRun';
import { addTokens } from './tokens';

const op = (name) => `gen_ai.operation.name=${name}`;
const used = (input, output) => `gen_ai.usage.input_tokens=${input} gen_ai.usage.output_tokens=${output}`;
const agent = (name) => `${op('invoke_agent')} gen_ai.agent.name=${name}`;
const chat = (input, output, model = 'm') => `${op('chat')} gen_ai.request.model=${model} ${used(input, output)}`;
const tool = (name) => `${op('execute_tool')} gen_ai.tool.name=${name}`;

async function expectRun(picture, lines, extras) {
  const { run, trace } = await drawRun(picture, extras);
  expect(describeRun(run)).toEqual(lines);
  expect([...spanTokens(run).values()].reduce(addTokens, null)).toEqual(run.tokens);
  expect(traceTokens(trace)).toEqual(run.tokens);
  return run;
}

describe('the counts of one call', () => {
  const under = (prefix, pairs) => pairs.replace(/(^| )/g, `$1${prefix}`);
  const otel = (pairs) => under('gen_ai.usage.', pairs);

  it.for([
    [
      'OpenTelemetry',
      'chat',
      otel(
        'input_tokens=100 output_tokens=20 cache_read.input_tokens=30 cache_write.input_tokens=10 reasoning.output_tokens=5',
      ),
      '60/20 r30 w10 t5',
    ],
    [
      'older OpenTelemetry',
      'chat',
      otel('prompt_tokens=100 completion_tokens=20 cache_creation.input_tokens=10'),
      '90/20 w10',
    ],
    [
      'Sentry',
      'chat',
      otel('input_tokens=100 output_tokens=20 input_tokens.cached=30 input_tokens.cache_write=10'),
      '60/20 r30 w10',
    ],
    [
      'OpenLLMetry',
      'chat',
      otel(
        'prompt_tokens=100 completion_tokens=20 cache_read_input_tokens=30 cache_creation_input_tokens=10 reasoning_tokens=5',
      ),
      '60/20 r30 w10 t5',
    ],
    [
      'OpenInference',
      'llm',
      under(
        'llm.token_count.',
        'prompt=100 completion=20 prompt_details.cache_read=30 prompt_details.cache_write=10 completion_details.reasoning=5',
      ),
      '60/20 r30 w10 t5',
    ],
    [
      'Vercel',
      'x',
      under(
        'ai.usage.',
        'inputTokens=100 outputTokens=20 inputTokenDetails.cacheReadTokens=30 inputTokenDetails.cacheWriteTokens=10 outputTokenDetails.reasoningTokens=5',
      ),
      '60/20 r30 w10 t5',
    ],
    ['older Vercel', 'x', under('ai.usage.', 'promptTokens=100 completionTokens=20 cachedInputTokens=30'), '70/20 r30'],
    ['a Vercel embedding', 'ai.embed.doEmbed', 'ai.usage.tokens=12', '12/0'],
    [
      'Claude Code',
      'claude_code.llm_request',
      'input_tokens=100 output_tokens=20 cache_read_tokens=30 cache_creation_tokens=10',
      '100/20 r30 w10',
    ],
    [
      'claude-forge A',
      'subagent_result:a',
      under(
        'agent.tokens.',
        'input_tokens=100 output_tokens=20 cache_read_tokens=30 cache_creation_tokens=10 total_tokens=160',
      ),
      '100/20 r30 w10',
    ],
    [
      'claude-forge B',
      'subagent_result:a',
      otel('input_tokens=100 output_tokens=20 cache_read.input_tokens=30 cache_creation.input_tokens=10'),
      '100/20 r30 w10',
    ],
    [
      'synonyms, which are not added',
      'x',
      `${used(100, 20)} ai.usage.inputTokens=100 gen_ai.usage.prompt_tokens=100`,
      '100/20',
    ],
    ['a cache larger than the input', 'x', `${used(5, 20)} gen_ai.usage.cache_read.input_tokens=900`, '5/20 r900'],
    [
      'a total that adds the cache',
      'x',
      `${used(100, 20)} ${otel('cache_read.input_tokens=30 total_tokens=150')}`,
      '100/20 r30',
    ],
    ['reasoning beside the output', 'x', `${used(100, 20)} gen_ai.usage.reasoning.output_tokens=300`, '100/320 t300'],
    ['thinking that only the total holds', 'x', `${used(26, 50)} ${otel('total_tokens=1620')}`, '26/1594 t1544'],
    ...[
      ['reasoning that the total adds', 'reasoning_tokens=9 total_tokens=129', '100/29 t9'],
      ['reasoning that the total does not add', 'reasoning_tokens=9 total_tokens=120', '100/20 t9'],
      ['more reasoning than output, added once', 'reasoning_tokens=30 total_tokens=150', '100/50 t30'],
      ['thinking beside a cached input', 'cached_input_tokens=30 total_tokens=170', '70/70 r30 t50'],
      ['as much reasoning as cache', 'cached_input_tokens=9 reasoning_tokens=9 total_tokens=129', '91/29 r9 t9'],
      ['a total that adds both', 'cached_input_tokens=30 reasoning_tokens=9 total_tokens=159', '100/29 r30 t9'],
      ['a total with more than the reasoning', 'reasoning_tokens=9 total_tokens=200', '171/29 t9'],
      ['a total that is too small', 'total_tokens=20', '100/20'],
    ].map(([title, counts, expected]) => [title, 'x', `${used(100, 20)} ${otel(counts)}`, expected]),
    ['a total and no input', 'x', `${used(0, 20)} ${otel('total_tokens=120')}`, '100/20'],
    ['a total and no output', 'x', otel('input_tokens=100 total_tokens=120'), '100/20'],
    [
      "Claude's total, which is not thinking",
      'x',
      `${chat(100, 20, 'claude-x')} ${otel('total_tokens=900')}`,
      '100/20',
    ],
    ['decimal text', 'x', used('100.0', '2e1'), '100/20'],
    ['nonsense', 'x', `${used('-1', 'NaN')} gen_ai.usage.prompt_tokens=7`, '7/0'],
    ['plain keys outside a Claude Code request', 'claude_code.tool', 'input_tokens=100 result_tokens=50', ''],
  ])('%s', async ([, name, tags, expected]) => {
    expect(shortTokens((await drawRun(`app: ${name} 0-10 ${tags}`)).run.tokens)).toBe(expected);
  });

  it('are found under every key of the table, since the readers flag each', () => {
    const open = CONVENTIONS.filter(({ only }) => !only);
    const keys = open.flatMap(({ keys, roles = {} }) =>
      [keys.input ?? [], keys.output ?? [], Object.keys(roles)].flat(),
    );
    expect(keys.length).toBeGreaterThan(20);
    expect(keys.filter((key) => !AGENT_ATTRIBUTES.includes(key))).toEqual([]);
  });
});

describe('tokens count once', () => {
  it('where an agent repeats its calls, and keeps what they leave unexplained', async () => {
    const run = await expectRun(
      `app: run 0-100 ${agent('a')} ${used(350, 30)}
        app: chat 0-10 ${chat(100, 10)}
        app: chat 10-20 ${chat(200, 20)}`,
      ['agent a 350/30', '  model m 100/10', '  model m 200/20'],
    );
    expect(shortTokens(run.nodes[0].ownTokens)).toBe('50/0');
  });

  it('where a framework and a client both report a call, and only one knows the cache', async () => {
    const run = await expectRun(
      `app: run 0-100 ${agent('a')} ${used(100, 10)}
        app: call_llm 0-90 gen_ai.request.model=m ${used(100, 10)}
          app: openai.chat 5-50 ${chat(100, 10)} gen_ai.response.model=m-1 gen_ai.usage.cache_read_input_tokens=80
            app: POST 6-49
          app: t 60-80 ${tool('t')}`,
      ['agent a 20/10 r80', '  model m-1 20/10 r80', '  tool t'],
    );
    expect(run.nodes[1]).toMatchObject({ duration: 45_000, spans: [2, 1], folded: 1 });
  });

  it('where two instrumentations report a call side by side, but not where a reply is replayed', () =>
    expectRun(
      `app: run 0-100 ${agent('a')}
        app: chat 0-10 ${chat(100, 10)} gen_ai.response.id=r1
        app: chat 1-9 ${chat(100, 10)} gen_ai.response.id=r1
        app: chat 50-60 ${chat(100, 10)} gen_ai.response.id=r1`,
      ['agent a 200/20', '  model m 100/10', '  model m 100/10'],
    ));

  it('where the run, the step and the tool all repeat them', () => {
    const counts = 'llm.token_count.prompt=100 llm.token_count.completion=10';
    return expectRun(
      `app: CodeAgent.run 0-100 openinference.span.kind=AGENT ${counts}
        app: Step 1 0-90 openinference.span.kind=CHAIN ${counts}
          app: call 0-50 openinference.span.kind=LLM llm.model_name=m ${counts}
          app: search 50-80 openinference.span.kind=TOOL tool.name=search ${counts}`,
      ['agent CodeAgent 100/10', '  model m 100/10', '  tool search'],
    );
  });

  it('and add up across a tool under a model call', () =>
    expectRun(
      `app: invoke_agent m 0-100 ${agent('writer')} ${used(100, 10)}
        app: chat 0-90 ${chat(100, 10)}
          app: t 20-80 ${tool('ask')}
            app: chat 30-70 ${chat(40, 4, 'small')}`,
      ['agent writer 140/14', '  model m 100/10', '  tool ask 40/4', '    model small 40/4'],
    ));

  it("in the AI SDK's own spans", () =>
    expectRun(
      `app: POST /chat 0-200
        app: ai.streamText 0-100 ai.telemetry.functionId=support ai.usage.inputTokens=300 ai.usage.outputTokens=30
          app: ai.streamText.doStream 0-40 ai.model.id=m ai.usage.inputTokens=100 ai.usage.outputTokens=10 ${used(100, 10)}
            app: ai.toolCall 30-39 ai.toolCall.name=weather
          app: ai.streamText.doStream 50-90 ai.model.id=m ai.usage.inputTokens=200 ai.usage.outputTokens=20
        app: ai.embedMany 100-150 ai.model.id=e ai.usage.tokens=30
          app: ai.embedMany.doEmbed 100-120 ai.model.id=e ai.usage.tokens=10
          app: ai.embedMany.doEmbed 120-150 ai.model.id=e ai.usage.tokens=20`,
      [
        ...['agent support 300/30', '  model m 100/10', '  tool weather', '  model m 200/20'],
        ...['workflow e 30/0', '  model e 10/0', '  model e 20/0'],
      ],
    ));
});

describe('claude-forge', () => {
  const counts = (of, input, output) => `${of}.tokens.input_tokens=${input} ${of}.tokens.output_tokens=${output}`;

  it('gives anchors their real length, and the critical path runs through them', async () => {
    const { run, trace } = await openRun(readCase('swarm-run.json'));
    const rounds = run.nodes.filter(({ kind }) => kind === 'agent');
    expect(rounds.map(({ name, duration, ownTokens }) => [name, duration / SECOND, shortTokens(ownTokens)])).toEqual([
      ['main thread', 70, ''],
      ['planner', 12, '1500/800'],
      ['implementer', 45, '9000/4200'],
      ['reviewer', 8, '2500/300'],
    ]);
    const { onPath } = findCriticalPath(trace.table);
    expect(rounds.map(({ span }) => onPath[span])).toEqual([1, 1, 1, 1]);
    expect(onPath[onPath.findIndex((_, span) => nameOf(trace.table, span) === 'session_complete')]).toBe(0);
    expect(summarizeTrace(trace).tokens).toEqual({ input: 13000, output: 5300, cacheRead: 0, cacheWrite: 0 });
  });

  it('takes earlier rounds out of a continuation, and outgrows an early session total', () =>
    expectRun(
      `f: session: fix it 0-0
        f: session_complete 0-30 ${counts('session', 120, 12)}
        f: subagent:Plan 10-10 agent.name=planner agent.description=Plan agent.subagent_type=general-purpose
          f: subagent_result:Plan 10-20 ${counts('agent', 100, 10)}
        f: subagent:Plan (continued) 40-40 sendmessage.summary=again
          f: subagent_result:Plan (continued) 40-50 ${counts('agent', 250, 25)} agent.is_error=true
        f: subagent:Plan 60-60 agent.name=planner
          f: subagent_result:Plan 60-70 ${counts('agent', 300, 30)}`,
      [
        'agent main thread 550/55',
        ...['  agent planner #1 100/10', '  agent planner #2 150/15 FAILED', '  agent planner #3 300/30'],
      ],
    ));

  it('makes a round of each segment, and gives the main thread the rest of the latest total', async () => {
    const run = await expectRun(
      `f: session: fix it 0-0
        f: session_complete 0-30 ${counts('session', 120, 12)}
        f: session_complete 0-90 ${counts('session', 400, 40)}
        f: subagent:x 10-10 forge.role=reviewer gen_ai.agent.name=general-purpose
          f: subagent_result:x 10-20 ${op('invoke_agent')} ${used(100, 10)}
          f: tool:Edit 12-14 ${tool('Edit')}
          f: subagent_result:x 50-70 ${op('invoke_agent')} ${used(200, 20)}
          f: tool:Bash 55-60 ${tool('Bash')} tool.is_error=true
        f: security:dp1.scan 80-80 error=true security.severity=info
        f: permission_denied:Bash 81-81 error=true`,
      [
        'agent main thread 400/40',
        ...['  agent reviewer #1 100/10', '    tool Edit', '  agent reviewer #2 200/20', '    tool Bash FAILED'],
        ...['  note security:dp1.scan', '  note permission_denied:Bash FAILED'],
      ],
    );
    expect(shortTokens(run.nodes[0].ownTokens)).toBe('100/10');
    expect([run.nodes[1].duration, run.nodes[3].duration]).toEqual([10_000, 20_000]);
  });

  it('compares each count apart, since its input never includes the cache', () =>
    expectRun(
      `f: session: fix it 0-0
        f: session_complete 0-30 ${counts('session', 120, 12)} session.tokens.cache_read_tokens=9000
        f: subagent_result:planner 10-20 ${counts('agent', 100, 10)} agent.tokens.cache_creation_tokens=500
        f: subagent:fixer 20-20
          f: subagent_result:fixer 20-30 ${counts('agent', 50, 1)}`,
      ['agent main thread 150/12 r9000 w500', '  agent planner 100/10 w500', '  agent fixer 50/1'],
    ));

  it('does not add the total to its parts when the root is missing', () =>
    expectRun(
      `f: session_complete 0-30 ${counts('session', 120, 12)}
f: subagent_result:planner 10-20 ${counts('agent', 100, 10)}`,
      ['agent main thread 120/12', '  agent planner 100/10'],
    ));
});

describe('the tree', () => {
  it("joins Claude Code's tool spans, and finds its subagents", async () => {
    const run = await expectRun(
      `cc: claude_code.interaction 0-100
        cc: claude_code.llm_request 0-10 model=m input_tokens=10 output_tokens=1
        cc: claude_code.tool 10-30 tool_name=Bash tool_use_id=1
          cc: claude_code.tool.blocked_on_user 10-20
          cc: claude_code.tool.execution 20-30 tool_use_id=1 success=false
        cc: claude_code.tool 30-90 tool_name=Agent subagent_type=general-purpose
          cc: claude_code.tool.execution 30-90 success=true
            cc: claude_code.llm_request 40-50 model=m input_tokens=20 output_tokens=2`,
      [
        ...['agent main thread 30/3', '  model m 10/1', '  tool Bash FAILED'],
        ...['  agent Find the config 20/2', '    model m 20/2'],
      ],
      { 6: { tool_input: { description: 'Find the config' } } },
    );
    expect(run.nodes.map((node) => node.tool).filter(Boolean)).toEqual(['Bash', 'Agent']);
  });

  it('folds plumbing and steps, but not the step where a failure starts', async () => {
    const run = await expectRun(
      `app: GET / 0-100
        app: flow 0-100 traceloop.span.kind=workflow
          app: pipe 0-50 traceloop.span.kind=task error=true
            app: chat 0-20 llm.request.type=chat gen_ai.request.model=m
              app: POST 0-5 error=true gen_ai.request.model=m
              app: POST 5-20 gen_ai.request.model=m
            app: parse 20-30 traceloop.span.kind=task error=true
          app: t 50-90 ${tool('lookup')}
            app: tools/call lookup 51-89 mcp.method.name=tools/call
              db: SELECT 60-70`,
      ['workflow flow', '  model m', '  step parse FAILED', '  tool lookup'],
    );
    expect(describeRun(run, 'steps')).toContain('  step pipe FAILED');
    expect(describeRun(run, 'agents')).toEqual(['workflow flow']);
    expect(run.nodes[2]).toMatchObject({ folded: 2, foldedFailures: 1 });
    expect([...run.nodeOfSpan]).toEqual([-1, 0, 1, 2, 2, 2, 3, 4, 4, 4]);
    expect(layOutRun(run, [...run.nodes.keys()], 'steps', new Set([1])).map(({ node }) => node)).toEqual([0, 1, 4]);
  });

  it('names agents by role, not by framework', () =>
    expectRun(
      `billing: run 0-100 ${agent('LangGraph')}
        billing: a 0-40 ioa_observe.span.kind=agent ioa_observe.entity.name=refund_agent.run
          billing: b 0-40 ${agent('LangGraph')}
            billing: POST 0-30 gen_ai.agent.name=LangGraph
              billing: chat 0-20 ${chat(1, 1)}
        billing: subagent:general-purpose 50-60 agent.subagent_type=general-purpose agent.description=auditor`,
      ['agent billing 1/1', '  agent refund_agent 1/1', '    model m 1/1', '  agent auditor'],
    ));

  it('gives calls outside any agent to the agent that they name, or to their service', async () => {
    const { run } = await drawRun(`app: GET / 0-100
      app: chat 0-10 ${chat(1, 1)} gen_ai.agent.name=router
      app: chat 10-20 ${chat(1, 1)}`);
    expect(run.nodes.map((node) => run.agents[node.agent].name)).toEqual(['router', 'app']);
  });

  it('finds a graph that a tool runs, but no agent in a plain chain', () =>
    expectRun(
      `app: run 0-100 ${agent('lead')}
        app: t 0-40 ${tool('research')}
          app: LangGraph 0-40 openinference.span.kind=CHAIN
            app: think 0-40 openinference.span.kind=CHAIN metadata={"langgraph_node":"think"}
              app: chat 0-40 ${chat(1, 1)}
        app: t 50-90 ${tool('shorten')}
          app: RunnableSequence 50-90 openinference.span.kind=CHAIN metadata={"langgraph_node":"tools"}
            app: chat 50-90 ${chat(2, 2)}`,
      [
        ...['agent lead 3/3', '  tool research 1/1', '    agent research 1/1', '      model m 1/1'],
        ...['  tool shorten 2/2', '    model m 2/2'],
      ],
    ));

  it('gives an empty agent the work recorded beside it, but not a later round', () =>
    expectRun(
      `app: run 0-100 ${agent('lead')}
        app: a 0-40 ${agent('expert')}
        app: execute_task expert 1-39 ${op('execute_task')}
          app: chat 2-38 ${chat(1, 1)}
        app: a 50-60 ${agent('expert')}
        app: a 60-90 ${agent('expert')}
          app: chat 60-90 ${chat(2, 2)}`,
      [
        ...['agent lead 3/3', '  agent expert #1 1/1', '    model m 1/1'],
        ...['  agent expert #2', '  agent expert #3 2/2', '    model m 2/2'],
      ],
    ));

  it.for([
    ['Trip planning 0-100 openinference.span.kind=AGENT', 'workflow Trip planning'],
    ['Trip planning 0-100 openinference.span.kind=AGENT agent.name=router', 'agent router'],
    [`invoke_agent router 0-100 ${op('invoke_agent')}`, 'agent router'],
  ])('takes %s, which only runs an agent, for the %s', ([root, row]) =>
    expectRun(`app: ${root}\n  app: a 0-90 ${agent('expert')}`, [row, '  agent expert']),
  );

  it('stacks calls that overlap, and only those', async () => {
    const times = ['0-30', '1-10', '2-40', '10-20', '40-50'];
    const { run } = await drawRun(times.map((time) => `app: t ${time} ${tool('t')}`).join('\n'));
    const stacked = [...stackCalls(run, [...run.nodes.keys()]).values()];
    expect(stacked.map(({ tier, tiers }) => `${tier}/${tiers}`)).toEqual(['0/3', '1/3', '2/3', '1/3', '0/1']);
  });

  it('gives overlapping rounds lines of their own', async () => {
    const { run } = await drawRun(`app: a 0-100 ${agent('lead')}
      app: b 0-50 ${agent('reader')}
      app: b 10-60 ${agent('reader')}
        app: chat 20-30 ${chat(1, 1)}
      app: b 70-80 ${agent('reader')}`);
    expect(layOutLanes(run, [...run.nodes.keys()])).toMatchObject([
      { agent: 0, line: 0, rounds: [0], calls: [] },
      { agent: 1, line: 0, rounds: [1, 4], calls: [] },
      { agent: 1, line: 1, rounds: [2], calls: [3] },
    ]);
  });

  it('is the same after a canceled start, and for callers that overlap', async () => {
    const { run } = await openRun(readCase('swarm-run.json'));
    const trace = await openTrace(readCase('swarm-run.json'));
    const find = (pace) => findRun(trace, pace);
    await expect(find(() => Promise.reject(new Error('cancelled')))).rejects.toThrow('cancelled');
    expect(await Promise.all([find(async () => {}), find(async () => {})])).toEqual([run, run]);
  });

  it('is empty for an ordinary trace', async () => {
    const { run, trace } = await drawRun('app: tool:x 0-10\n  app: compaction 0-5');
    expect([hasAgentSpans(trace.table), run.nodes, 'tokens' in summarizeTrace(trace)]).toEqual([false, [], false]);
  });

  it.for(['wide', 'deep'])('may be 15,000 %s', { timeout: 120_000 }, async (shape) => {
    const trace = drawRunTrace(`app: a 0-100 ${agent('a')}\n${`  app: chat 0-10 ${chat(2, 1)}\n`.repeat(15_000)}`);
    if (shape === 'deep')
      trace.spans.slice(1).forEach((span, at) => (span.references[0].spanID = trace.spans[at].spanID));
    expect(shortTokens((await openRun(trace)).run.tokens)).toBe(shape === 'wide' ? '30000/15000' : '2/1');
  });
});

// The totals are sums over each file's calls to its provider, worked out from the raw JSON.
describe.skipIf(!hasCorpus)('public runs', () => {
  it.for([
    ['jaeger-ui-generated-agent', '4140/1180 r4140', 5, ['triage-agent', 'summarizer']],
    ['kagent-helm-jaeger', '2255/803 r1792 t256', 2, ['helm_agent']],
    ['kagent-k8s-jaeger', '411/139 r1792', 1, ['k8s_agent']],
    ['openinference-rag-earnings', '629/19', 1, ['retrieval_chain']],
    ['openllmetry-network-inventory-jaeger', '9144/780', 4, ['supervisor_agent', 'detector_agent']],
  ])('%s', async ([file, tokens, modelCalls, agents]) => {
    const { run } = await openRun(readCorpus(`genai/${file}.json`));
    expect(shortTokens(run.tokens)).toBe(tokens);
    expect(run.nodes.filter(({ kind }) => kind === 'model')).toHaveLength(modelCalls);
    expect(run.agents.map(({ name }) => name)).toEqual(agents);
  });
});
