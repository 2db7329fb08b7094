import { describe, expect, it } from 'vitest';
import { breakDown, sumOf } from './breakdown';
import { costsOf, formatCost } from './cost';
import { drawRun, shortTokens } from './testing/describeRun';
import { formatTokens } from './tokens';

const call = (model, extra = '') =>
  `openinference.span.kind=LLM llm.model_name=${model} llm.token_count.prompt=1000000 llm.token_count.completion=100000 ${extra}`.trim();
const AGENT = 'openinference.span.kind=AGENT agent.name';
const PRICES = { big: { input: 2, output: 10, cacheRead: 0.5 } };

async function costOf(picture, prices = PRICES) {
  const { run } = await drawRun(picture);
  return formatCost(sumOf(run, costsOf(run, prices), run.nodes.keys()).cost);
}

describe('cost', () => {
  it.for([
    ['big', '$3.00'],
    ['big-2026-01-31', '$3.00'],
    ['vendor/big-20260131', '$3.00'],
    ['big-mini', ''],
    ['constructor', ''],
  ])('of %s is "%s"', async ([model, cost]) => expect(await costOf(`a: c 0-1 ${call(model)}`)).toBe(cost));

  it('has no price built in, and `*` prices the rest', async () => {
    expect(await costOf(`a: c 0-1 ${call('gpt-4o')}`, {})).toBe('');
    expect(await costOf(`a: c 0-1 ${call('gpt-4o')}`, { '*': { input: 1, output: 1 } })).toBe('$1.10');
  });

  it('prices the cache apart, or as input', async () => {
    const cached = 'llm.token_count.prompt_details.cache_read=500000 llm.token_count.prompt_details.cache_write=250000';
    expect(await costOf(`a: c 0-1 ${call('big', cached)}`)).toBe('$2.25');
  });

  it('is a lower bound where a model has no price', async () =>
    expect(await costOf(`a: c 0-1 ${call('big')}\na: c 1-2 ${call('other')}`)).toBe('≥ $3.00'));

  it('from the trace wins over prices, and counts once', async () => {
    const picture = `a: run 0-9 ${AGENT}=x llm.cost.total=0.3
      a: c 0-1 ${call('big', 'llm.cost.total=0.1')}
      a: c 1-2 ${call('big', 'llm.cost.prompt=0.15 llm.cost.completion=0.05')}`;
    expect(await costOf(picture)).toBe('$0.3000');
  });
});

describe('the breakdown', () => {
  it('adds up by agent, model, call and tool', async () => {
    const { run } = await drawRun(`a: run 0-9 ${AGENT}=lead
      a: c 0-1 ${call('big')}
      a: run 1-5 ${AGENT}=aide
        a: c 1-2 ${call('big')}
        a: c 2-3 ${call('small')}
        a: t 3-4 openinference.span.kind=TOOL
        a: t 4-6 openinference.span.kind=TOOL error=true`);
    const by = (grouping) => breakDown(run, costsOf(run, PRICES), run.nodes.keys(), grouping);
    const lines = (grouping) =>
      by(grouping).map(({ name, tokens, cost }) => [name, shortTokens(tokens), formatCost(cost)]);
    expect(lines('agent')).toEqual([
      ['aide', '2000000/200000', '≥ $3.00'],
      ['lead', '1000000/100000', '$3.00'],
    ]);
    expect(lines('model')).toEqual([
      ['big', '2000000/200000', '$6.00'],
      ['small', '1000000/100000', ''],
    ]);
    expect(by('call').map(({ node }) => node)).toEqual([1, 3, 4]);
    expect(by('tool')).toMatchObject([{ name: 't', node: 6, toolCalls: 2, failures: 1, toolTime: 3000 }]);
  });

  it('shortens counts', () =>
    expect([0, 842, 18_300, 999_999, 1_250_000].map(formatTokens)).toEqual(['0', '842', '18.3k', '1M', '1.25M']));
});
