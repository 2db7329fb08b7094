import { expect, test } from 'vitest';
import { diagnose } from './diagnose';
import { Digests } from './digests';
import { BY_OUTCOME } from './sideWords';
import { addTraffic, call, failing, handler, query } from './testing/traffic';

const pay = (own) => handler('pay: POST /pay', own);
const succeeds = () => handler('web: GET /checkout', 5, call('web', 2, pay(20)), query('web', 'orders', 9));
const fails = () => handler('web: GET /checkout', 5, call('web', 2, failing(pay(20))), query('web', 'refunds', 30));

async function byOutcome(successful, failed, count) {
  const source = new Digests();
  const before = await addTraffic(source, successful, count);
  const after = await addTraffic(source, failed, count, count);
  return diagnose(source, { before, after }, undefined, undefined, BY_OUTCOME);
}

test('failed traces are held against successful ones, with no word of time', async () => {
  const { summary, suspects, notes } = await byOutcome(succeeds, fails, 40);
  expect(summary).toBe(
    'pay stands out in the failed traces. POST /pay in pay fails in 100% of failed traces, against 0% in successful ones.',
  );
  const sentences = suspects.flatMap(({ cost, evidence }) => [cost.text, ...evidence.map(({ title }) => title)]);
  expect(sentences.join()).toContain('refunds');
  expect([...sentences, ...notes].join()).not.toMatch(/before|after|\bnow\b|no longer calls|(up|down) from/);
});

test('so are too few', async () => {
  expect((await byOutcome(succeeds, fails, 3)).summary).toContain('3 successful traces and 3 failed traces');
});
