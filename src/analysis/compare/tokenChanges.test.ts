import { expect, test } from 'vitest';
import { totalTokens } from '../agents/tokens';
import { RowFlag } from './pairRows';
import { comparePictures } from './testing/comparing';

const usage = (input, output) => `gen_ai.usage.input_tokens=${input} gen_ai.usage.output_tokens=${output}`;

/** The agent's span repeats the sum of its calls. */
function agentRun(...calls) {
  const sum = (at) => calls.reduce((total, call) => total + call[at], 0);
  return [
    'web: POST /ask 0-1000',
    ` bot: invoke_agent 0-900 gen_ai.operation.name=invoke_agent ${usage(sum(0), sum(1))}`,
    ...calls.map((call, at) => `  bot: chat ${at * 100}-${at * 100 + 90} gen_ai.operation.name=chat ${usage(...call)}`),
  ].join('\n');
}

test('tokens are compared call by call and summed up the tree, each once', async () => {
  const { summary, tokens, rows } = await comparePictures(
    agentRun([100, 10], [200, 50]),
    agentRun([100, 10], [900, 20], [1000, 5]),
  );
  expect(summary.tokenChange).toEqual({ input: 1700, output: -25, cacheRead: 0, cacheWrite: 0, reasoning: 0 });
  const totals = (side) => Array.from(rows.parent, (_, row) => totalTokens(side.get(row)));
  expect(totals(tokens.a)).toEqual([360, 360, 110, 250, 0]);
  expect(totals(tokens.b)).toEqual([2035, 2035, 110, 920, 1005]);
  expect(Array.from(rows.flags, (flags) => (flags & RowFlag.OtherTokens) > 0)).toEqual([
    false,
    false,
    false,
    true,
    true,
  ]);
});

test('a trace that records no tokens is not taken to have used none', async () => {
  const { summary } = await comparePictures('web: POST /ask 0-1000', agentRun([100, 10]));
  expect([summary.a.tokens, summary.b.tokens.input, summary.tokenChange]).toEqual([undefined, 100, undefined]);
});
