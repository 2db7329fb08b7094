import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openTraces } from '../../trace/testing/drawTrace';
import { findingsOf } from '../findings/findings';
import { unpaced } from '../common/pacing';
import { breakDown } from './breakdown';
import { costsOf } from './cost';
import { findRun } from './run';
import { previewOf, storyOf } from './story';
import { totalTokens } from './tokens';

// One program, under each framework and tracer: `planner` calls its model, then three tools at once, of which
// `get_alerts` throws and `ask_expert` runs the agent `expert`. Then `planner` answers.
const TOOLS = ['get_weather', 'get_alerts', 'ask_expert'];

async function openCapture(name) {
  const traces = await openTraces(readFileSync(new URL(`../../../e2e/captures/agent-${name}.jsonl`, import.meta.url)));
  // Creating an agent may make a trace of its own.
  const trace = traces.find(({ table }) => table.count > 1);
  const run = await findRun(trace, unpaced);
  const where = (holds) => [...run.nodes.keys()].filter((at) => holds(run.nodes[at]));
  return { trace, run, where };
}

// Two tracers leave reasoning out, and OpenAI's SDK withholds a tool's error.
describe.for([
  ['langgraph-oi', 40, /RuntimeError: alerts service is down$/],
  ['langgraph-tl', 0, /alerts service is down$/],
  ['oaiagents-oi', 40, /Error running tool/],
  ['oaiagents-tl', 40, /Error running tool/],
  ['pydantic-native', 40, /alerts service is down$/],
  ['vercel', 0, /alerts service is down$/],
  ['vercel-legacy', 40, /alerts service is down$/],
])('%s', ([name, reasoning, reason]) => {
  test('has two agents, each with its tokens and calls', async () => {
    const { run, where } = await openCapture(name);
    const shares = breakDown(run, costsOf(run, {}), where(Boolean), 'agent');
    expect(run.tokens).toEqual({ input: 2300, cacheRead: 1000, cacheWrite: 0, output: 170, reasoning });
    expect(shares.map((share) => [share.name, totalTokens(share.tokens), share.modelCalls, share.toolCalls])).toEqual([
      ['planner', 3150, 2, 3],
      ['expert', 320, 1, 0],
    ]);
    expect(run.agents.map(({ rounds }) => rounds.length)).toEqual([1, 1]);
  });

  test('asks for three tools in one turn, and gets their results', async () => {
    const { trace, run, where } = await openCapture(name);
    const [first] = where(({ kind }) => kind === 'model');
    expect(previewOf(trace, run, first)).toBe(`→ ${TOOLS.join(', ')}`);
    expect(storyOf(trace, run, first).reply).toHaveLength(1);
    const results = where(({ tool, failed }) => tool && !failed).map((at) => storyOf(trace, run, at).returned.text);
    expect(results).toEqual(['4 C, rain', 'Yes, bring one.']);
  });

  test('has the request and the answer', async () => {
    const { trace, run } = await openCapture(name);
    expect(storyOf(trace, run, 0).exchange).toEqual([
      { role: 'user', parts: [{ type: 'text', text: 'What is the weather in Oslo?' }] },
      { role: 'assistant', parts: [{ type: 'text', text: 'It is **4 °C** in Oslo. Bring an umbrella.' }] },
    ]);
  });

  test('has one failure, told without its traceback', async () => {
    const { trace, run, where } = await openCapture(name);
    const failed = where((node) => node.failed);
    expect(failed.map((at) => run.nodes[at].name)).toEqual(['get_alerts']);
    expect(storyOf(trace, run, failed[0]).error).toMatch(reason);
    const findings = (await findingsOf(trace, unpaced)).filter(({ kind }) => kind === 'errors');
    expect(findings.map(({ title }) => title)).toEqual([expect.stringMatching(reason)]);
  });
});
