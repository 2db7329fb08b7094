import { expect, test } from 'vitest';
import { drawInMillis, lines, ofKind } from './testing/findIn';

test('names the deepest span of each chain, and ranks a failure that spread above one that did not', async () => {
  const findings = await ofKind(
    'errors',
    `web: POST 0-100 error=true
      cache: warm 0-60
        ~cache: GET 1-59 error=true
      web: pay 60-100
        pay: charge 61-99 error=true
          bank: POST 62-98 error=true http.status_code=503`,
  );
  expect(findings).toMatchObject([
    { id: 'errors', severity: 'error', title: 'bank: POST failed: http.status_code=503', lines: [6] },
    { id: 'errors-2', severity: 'warning', title: 'cache: GET failed', lines: [3] },
  ]);
  expect(findings[0].evidence[1]).toContain('goes up 3 levels to the root, web: POST');
  expect(findings[1].evidence[1]).toBe('No span that waited for it is marked as failed.');
});

test('does not blame a failure on one below it that a retry made good', async () => {
  const findings = await ofKind(
    'errors',
    `web: POST 0-100 error=true
      web: call 0-10 error=true
        db: query 1-9 error=true
      web: call 10-20`,
  );
  expect(findings.map(({ severity, lines, evidence }) => [severity, lines, evidence[1]])).toEqual([
    ['error', [1], 'It is a root, and no failure below it explains its own.'],
    ['warning', [3], 'It was made good by a retry.'],
  ]);
});

test('gives a reason in the title only if all share it', async () => {
  const reasons = ['a', 'b', 'b'].map((reason) => `  db: q 0-9 error=true exception.message=${reason}`);
  const [{ title, evidence }] = await ofKind('errors', ['web: GET 0-10', ...reasons].join('\n'));
  expect([title, ...evidence.slice(0, 2)]).toEqual(['db: q failed 3 times', '2 of 3: b', '1 of 3: a']);
});

test.for([
  ['an error event', [{ event: 'timed out', level: 'error' }, { message: 'cleaned up' }], ': timed out'],
  ['the last exception', [{ 'exception.message': 'first' }, { 'exception.message': 'last' }], ': last'],
  ['no other log line', [{ message: 'all is well' }], ''],
])('takes the reason from %s', async ([, events, ending]) => {
  const drawn = drawInMillis('web: GET 0-10 error=true http.status_code=200');
  drawn.spans[0].logs = events.map((fields) => ({ timestamp: 1, fields }));
  expect((await ofKind('errors', drawn))[0].title).toBe(`web: GET failed${ending}`);
});

test('is not moved by error=false or by a status code alone', async () => {
  expect(await ofKind('errors', 'web: GET 0-10 error=false http.status_code=500')).toEqual([]);
});

test('stays short without losing a span', async () => {
  const findings = await ofKind('errors', `web: GET 0-99\n${lines(40, (at) => `  db: q${at} 0-${at + 1} error=true`)}`);
  expect(findings.map(({ title }) => title)).toEqual([
    ...['db: q39 failed', 'db: q38 failed', 'db: q37 failed'],
    '37 more operations failed',
  ]);
  expect(new Set(findings.flatMap((finding) => finding.lines)).size).toBe(40);
});

test.for([
  ['tool.is_error=true tool.output=Denied', 'app: Write failed: Denied'],
  ['execution.success=false', 'app: Write failed'],
  ['gen_ai.tool.call.result={"isError":true}', 'app: Write failed: {"isError":true}'],
  ['tool.is_error=false tool.output=Done', undefined],
])('takes a tool call with %s as the agent view does', async ([marks, title]) => {
  const findings = await ofKind(
    'errors',
    `app: run 0-100 gen_ai.operation.name=invoke_agent
      app: Write 10-20 gen_ai.tool.name=Write ${marks}`,
  );
  expect(findings).toMatchObject(title ? [{ title, severity: 'warning', lines: [2] }] : []);
});

test("follows a tool's failure up to its agent, and says that no status has it", async () => {
  const findings = await ofKind(
    'errors',
    `app: run 0-100 gen_ai.operation.name=invoke_agent agent.is_error=true
      app: Write 10-20 gen_ai.tool.name=Write gen_ai.tool.call.result={"isError":true}`,
  );
  expect(findings).toMatchObject([{ severity: 'error', lines: [2] }]);
  expect(findings[0].evidence.at(-1)).toContain('not in the count of errors');
});
