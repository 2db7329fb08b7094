import { describe, expect, it } from 'vitest';
import { AGENT_ATTRIBUTES, hasAgentSpans } from './agentMarks';
import { Flag, hasFlag } from './table';
import { drawTrace, openTrace, TRACE_ID } from './testing/drawTrace';

const ids = { traceId: TRACE_ID, name: 'call' };

const FORMATS = {
  jaeger: (key) => drawTrace(`app: call 0-10 ${key}=1`),
  otlp: (key) => {
    const span = { ...ids, spanId: '0000000000000001', attributes: [{ key, value: { intValue: '1' } }] };
    return openTrace({ resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] });
  },
  zipkin: (key) =>
    openTrace([{ ...ids, id: '0000000000000001', localEndpoint: { serviceName: 'app' }, tags: { [key]: '1' } }]),
};

describe('agent spans', () => {
  it.for(Object.keys(FORMATS))('are flagged as %s is read', async (format) => {
    for (const key of AGENT_ATTRIBUTES) {
      const { table } = await FORMATS[format](key);
      expect([key, hasFlag(table, 0, Flag.Agent), hasAgentSpans(table)]).toEqual([key, true, true]);
    }
  });

  it('are also known by name', async () => {
    expect(hasAgentSpans((await drawTrace('cli: claude_code.llm_request 0-10 input_tokens=5')).table)).toBe(true);
  });

  it('are not seen in the look-alike keys of Elastic, Application Insights and Datadog', async () => {
    const { table } = await drawTrace('app: GET / 0-10 agent.name=java ai.operation.id=7 span.type=web session.id=1');
    expect(hasAgentSpans(table)).toBe(false);
  });
});
