import { expect, it } from 'vitest';
import { openRun } from '../../analysis/agents/testing/describeRun';
import { totalTokens } from '../../analysis/agents/tokens';
import { ODDITIES } from '../../trace/oddities';
import { sampleRuns } from './sampleRuns';

const NOW = Date.UTC(2026, 5, 1, 12);

it('has a run with repeated rounds and a failed tool, whose tokens are those of its model calls', async () => {
  const recorded = sampleRuns(NOW)[1];
  const { run, trace } = await openRun(recorded);
  const rounds = Object.fromEntries(run.agents.map(({ name, rounds }) => [name, rounds.length]));
  expect(rounds).toEqual({ lead: 1, 'trace-analyst': 1, 'code-reader': 1, fixer: 2, reviewer: 2 });
  expect(run.nodes.filter(({ failed }) => failed).map(({ name }) => name)).toEqual(['query_metrics']);
  const counts = recorded.spans
    .filter(({ operationName }) => operationName.startsWith('chat '))
    .flatMap(({ tags }) => tags.filter(({ key }) => /^gen_ai\.usage\.(in|out)put_tokens$/.test(key)));
  expect(totalTokens(run.tokens)).toBe(counts.reduce((sum, { value }) => sum + value, 0));
  expect(ODDITIES.filter(({ flag }) => trace.table.flags.some((flags) => flags & flag))).toEqual([]);
});

it('has the same IDs at any time, and has ended', () => {
  const ids = (now) => sampleRuns(now).map(({ traceID }) => traceID);
  expect(ids(NOW + 5000)).toEqual(ids(NOW));
  for (const { spans } of sampleRuns(NOW)) expect(spans[0].startTime + spans[0].duration).toBeLessThan(NOW * 1000);
});
