import { describe, expect, test } from 'vitest';
import { readCase } from '../../formats/testing/corpus';
import { nameOf, spanIdOf } from '../../trace/table';
import { openTrace } from '../../trace/testing/drawTrace';
import { drawInMillis, lines } from '../findings/testing/findIn';
import { largest } from '../common/lists';
import { summarize } from '../summary/summary';
import { criticalTime, findCriticalPath, sectionsIn, subtreesOnPath } from './criticalPath';

function mostCritical(table, path) {
  const sections = sectionsIn(table, path, subtreesOnPath(table, path, path.request));
  return largest(sections, ({ span }) => criticalTime(path, span)).span;
}

/** The span with the most critical time, and the reasons of all guesses. */
async function answerOf(picture) {
  const { table } = await openTrace(drawInMillis(picture));
  const path = findCriticalPath(table);
  const reasons = new Set(Array.from(path.guesses.values(), ({ reason }) => reason));
  return [nameOf(table, mostCritical(table, path)), ...reasons].join(', ');
}

test.for(JSON.parse(readCase('waiting/cases.json')))('$rule', async ({ file, expect: expected }) => {
  const { table } = await openTrace(readCase(`waiting/${file}`));
  expect(spanIdOf(table, mostCritical(table, findCriticalPath(table)))).toBe(expected.mostCritical);
  if (!expected.completion) return;
  const { completionPath } = summarize(table);
  const [wait, ...more] = completionPath.filter(({ spanId }) => spanId === null);
  expect([completionPath.at(-1).endUs, more]).toEqual([expected.completion.lengthUs, []]);
  expect(wait.endUs - wait.startUs).toBeGreaterThanOrEqual(expected.completion.waitUs[0]);
  expect(wait.endUs - wait.startUs).toBeLessThanOrEqual(expected.completion.waitUs[1]);
});

const CLIENT = 'span.kind=client';
const SERVER = 'span.kind=server';
const run = (count, period, length, line, from = 5) =>
  lines(count, (at) => line(`${from + at * period}-${from + at * period + length}`, at));
const check = async ([, answer, picture]) => expect(await answerOf(picture)).toBe(answer);

describe('work that outlives its parent', () => {
  test.for([
    ['blocks past several parents', 'job, outlived-parent', 'a: r 0-1000\n a: x 1-9\n  a: y 2-3\n   a: job 3-990'],
    ['blocks the next step', 'job, outlived-parent', 'a: r 0-1000\n a: x 1-2\n  a: job 2-700\n a: render 705-1000'],
    ['blocks while its parent runs on', 'job, outlived-parent', 'a: r 0-1000\n a: x 1-600\n  a: job 10-990'],
    ['blocks in turn', 'two, outlived-parent', 'a: r 0-1000\n a: x 1-2\n  a: one 2-400\n  a: two 401-995'],
    ['is not waited for long after it ends', 'r', 'a: r 0-1000\n a: x 1-2\n  a: job 2-400'],
    ['is not waited for by a root that ends first', 'save', 'a: r 0-100\n a: audit 3-5000\n a: save 5-90'],
    ['is waited for by a root that times out', 'job', 'a: r 0-100 error=true\n a: job 3-5000'],
    ['is given up by a call that failed', 'r', `a: r 0-1000\n a: call 0-100 error=true ${CLIENT}\n  b: job 5-990`],
    ['is not a server after its reply', 'r', `a: r 0-1000\n a: call 0-100 ${CLIENT}\n  b: job 5-990 ${SERVER}`],
    ['is not a message', 'r', 'a: r 0-1000\n a: x 1-2\n  ~a: job 2-990'],
    [
      'is not awaited in the middle of a loop',
      'r',
      `a: r 0-1000\n a: x 1-2\n  a: job 2-703\n${run(99, 10, 2, (times) => ` a: query ${times} ${CLIENT}`)}`,
    ],
  ])('%s', check);
});

describe('a span that only waits', () => {
  const WORK = ` a: work 3-970\n  a: query 5-965 ${CLIENT}`;
  test.for([
    ['gives way to a call', 'query, listener', `a: r 0-1000\n a: watch 2-1000\n a: query 3-990 ${CLIENT}`],
    ['may begin late', 'query, listener', `a: r 0-1000\n${WORK}\n a: join 700-975\n a: reply 975-1000`],
    [
      'gives way to a sequence',
      'second, listener',
      `a: r 0-1000\n a: watch 2-1000\n a: first 3-400 ${CLIENT}\n a: second 400-995 ${CLIENT}`,
    ],
    ['may be a cousin', 'query, listener', `a: r 0-1000\n a: handle 1-1000\n  a: await 2-999\n${WORK}`],
    [
      'may wait for work left running',
      'job, listener',
      `a: r 0-2000\n a: watch 1-1300\n a: x 1-2\n  a: job 2-1295 ${CLIENT}`,
    ],
    [
      'gives way to steps of which only some show work',
      'prepare, listener',
      `a: r 0-975\n a: watch 2-975\n a: prepare 3-600\n a: query 600-970 ${CLIENT}`,
    ],
    [
      'gives way to a span that makes a call',
      'answer, listener',
      `a: r 0-1000\n a: watch 2-1000\n a: answer 3-995\n  a: query 10-100 ${CLIENT}`,
    ],
    ['is not a call', 'feed', `a: r 0-1000\n a: feed 2-1000 ${CLIENT}\n${WORK}`],
    ['is not a leaf that ends well after the work', 'sum', `a: r 0-1000\n a: sum 2-1000\n a: query 3-800 ${CLIENT}`],
    ['is not a leaf beside a short call', 'sum', `a: r 0-1000\n a: sum 2-1000\n a: ping 900-999 ${CLIENT}`],
    [
      'does not wait for another that only waits',
      'tool',
      `a: r 0-1000\n a: run 1-999\n  a: tool 2-998 gen_ai.tool.name=t\n a: dequeue 3-997 ${SERVER}`,
    ],
    ['is not one of two plain leaves', 'one', 'a: r 0-1000\n a: one 2-1000\n a: two 3-995'],
    [
      'is not a model beside a tool',
      'chat',
      `a: r 0-1000\n a: chat 0-1000 llm.model_name=m\n a: tool 300-990\n  a: query 301-989 ${CLIENT}`,
    ],
    [
      'may be an agent that two tracers recorded',
      'query, listener',
      `a: r 0-975\n a: agent 2-975 gen_ai.agent.name=x\n${WORK}`,
    ],
  ])('%s', check);
});

describe('polls', () => {
  const polls = (length, tags = '', count = 9) => run(count, 100, length, (times) => ` a: poll ${times} ${tags}`);
  test.for([
    ['give way to a plain leaf', 'convert, polls', `a: r 0-1000\n a: convert 3-890\n${polls(99.8)}`],
    ['may sleep in between', 'convert, polls', `a: r 0-820\n a: convert 3-714\n${polls(10, CLIENT)}`],
    [
      'may be long calls',
      'convert, polls',
      `a: r 0-950\n a: convert 3-940\n${polls(99.8, CLIENT)}\n a: poll 905-945 ${CLIENT}`,
    ],
    [
      'may have a span around them',
      'query, listener',
      `a: r 0-910\n a: query 3-900 ${CLIENT}\n a: consume 4-906\n${run(9, 100, 99.8, (times) => `  a: poll ${times}`)}`,
    ],
    ['may see the end only at their next tick', 'convert, polls', `a: r 0-910\n a: convert 3-830\n${polls(99.8)}`],
    [
      'may be calls that end with the work',
      'query, polls',
      `a: r 0-910\n a: query 3-900 ${CLIENT}\n${polls(99.8, CLIENT)}`,
    ],
    [
      'are not a few equal batches',
      'batch',
      `a: r 0-910\n a: query 3-650 ${CLIENT}\n${run(3, 300, 299, (times) => ` a: batch ${times}`)}`,
    ],
    ['are not a loop of calls', 'poll', `a: r 0-910\n a: convert 3-890\n${polls(99.8, CLIENT)}`],
    ['are not a run that goes on after the work', 'poll', `a: r 0-910\n a: query 3-500 ${CLIENT}\n${polls(99.8)}`],
  ])('%s', check);
});

describe('a callee beside its call', () => {
  test.for([
    ['may be slow to start', 'serve, callee', `a: r 0-100\n a: call 0-100 ${CLIENT}\n b: serve 35-95 ${SERVER}`],
    [
      'may hang above it',
      'serve, callee',
      `a: r 0-100\n a: x 1-99\n  a: call 2-98 ${CLIENT}\n b: serve 5-95 ${SERVER}`,
    ],
    [
      'is found for each call',
      'serve, callee',
      `a: r 4-896\n${run(9, 100, 90, (times) => ` a: call ${times} ${CLIENT}`)}\n${run(9, 100, 84, (times) => ` b: serve ${times} ${SERVER}`, 10)}`,
    ],
    ['is not one that ends much earlier', 'call', `a: r 0-100\n a: call 0-100 ${CLIENT}\n b: serve 2-70 ${SERVER}`],
    [
      'is not another than the call names',
      'call',
      `a: r 0-100\n a: call 0-100 peer.service=db\n b: serve 2-98 ${SERVER}`,
    ],
    ['is not a call of its own', 'call', `a: r 0-100\n a: call 0-100 ${CLIENT}\n b: get 2-98 ${CLIENT}`],
  ])('%s', check);
});

describe('a subtree with a lost parent', () => {
  test.for([
    ['fills a deeper span', 'job, lost-parent', 'a: r 0-1000\n a: x 1-999\n  a: parse 1-9\n?a: job 10-900'],
    [
      'may be one of many',
      'last, lost-parent',
      `a: r 5-995\n${run(80, 10, 9, (times) => `?a: q ${times}`)}\n?a: last 810-995`,
    ],
    [
      'fills a call whose server is missing',
      'job, lost-parent',
      `a: r 0-1000\n a: call 1-999 ${CLIENT}\n?b: job 10-990`,
    ],
    ['is not beside a query', 'query', `a: r 0-1000\n a: query 1-999 ${CLIENT}\n?a: job 10-990`],
    ['is not beside busy steps', 'two', 'a: r 0-1000\n a: one 1-400\n a: two 400-1000\n?a: job 10-990'],
    ['is not one that fills little', 'r', 'a: r 0-1000\n?a: job 10-300'],
    ['is not one that outlasts the request', 'r', 'a: r 0-1000\n?a: job 10-1500'],
    ['is not a consumer', 'r', 'a: r 0-1000\n?b: job 10-990 span.kind=consumer'],
    ['is not a true root', 'r', 'a: r 0-1000\na: job 10-990'],
  ])('%s', check);
});
