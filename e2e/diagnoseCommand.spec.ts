import { expect } from '@playwright/test';
import { call, handler, startOf, trafficFile } from '../src/analysis/diagnosis/testing/traffic';
import { isoTime } from '../src/sources/query';
import { test } from './support/command';

const request = (own: number) => () =>
  handler('web: GET /', 5, call('web', 2, handler('cart: GET /\u001b[2J*cart*', own)));

test.beforeEach(({ spoor }) => {
  spoor.folder.write('main.json', trafficFile(request(10), 30));
  spoor.folder.write('same.json', trafficFile(request(10), 30, 30));
  spoor.folder.write('slow.json', trafficFile(request(200), 30, 60));
});

test('diagnose compares two sets, as text, JSON or Markdown', async ({ spoor }) => {
  const run = (...flags) =>
    spoor.run(['diagnose', '--before', 'main.json', 'same.json', '--after', 'slow.json', ...flags]);
  const { status, stdout } = await run();
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^cart got worse\. GET \/\\u001b\[2J\*cart\* in cart spends .*\nCompared 60 traces before with 30/,
  );
  expect(JSON.parse((await run('--json')).stdout)).toMatchObject({
    changed: true,
    suspects: [{ service: 'cart', title: expect.any(String), evidence: [{ kind: 'own-time' }] }],
  });
  expect((await run('--markdown')).stdout).toMatch(/^### Traces: something got worse\n\n.*\\\[2J\\\*cart\\\* in cart/);
});

test('diagnose --check tells worse from better, unchanged and too few', async ({ spoor }) => {
  const statusOf = async (before, after) =>
    (await spoor.run(['diagnose', '--check', '--before', before, '--after', after])).status;
  expect(await statusOf('main.json', 'slow.json')).toBe(2);
  expect(await statusOf('slow.json', 'main.json')).toBe(0);
  expect(await statusOf('main.json', 'main.json')).toBe(0);
  expect(await statusOf('main.json', 'pay.json')).toBe(3);
});

test('diagnose divides files at a moment, or finds it', async ({ spoor }) => {
  const run = async (...flags) =>
    JSON.parse((await spoor.run(['diagnose', 'main.json', 'same.json', 'slow.json', '--json', ...flags])).stdout);
  expect(await run()).toMatchObject({ changed: true, split: { at: startOf(60), isProposed: true } });
  expect(await run('--at', isoTime(startOf(30)), '--window', '20s')).toMatchObject({
    verdict: 'nothing-changed',
    traces: { before: 20, after: 20 },
  });
  expect(await run('--at', '2001-01-01T00:00:00Z')).toMatchObject({
    verdict: 'too-few-traces',
    notes: [`The traces start from ${isoTime(startOf(0))} to ${isoTime(startOf(89))}.`],
  });
});

test("diagnose finds the samples' incident through a store's API", async ({ spoor }) => {
  const { url } = await spoor.serve();
  for (const flags of [[], ['--at', '-20m']]) {
    expect((await spoor.run(['diagnose', '--jaeger', url, ...flags])).stdout).toMatch(
      /^inventory got worse[^]*service\.version=2\.8\.0/,
    );
  }
});

test('diagnose refuses bad input in one line, and gives no verdict on part of a side', async ({ spoor }) => {
  for (const [args, message] of [
    ['', 'name the traces'],
    ['--before main.json', 'need each other'],
    ['--before main.json cut.json --after slow.json', 'cut.json'],
    ['--before main.json --after slow.json --at now', 'cannot be used with'],
    ['main.json --at noon', 'RFC 3339'],
    ['main.json --at now --window 5', 'with its unit'],
    ['main.json --service cart', 'needs a store'],
  ]) {
    const { status, stdout, stderr } = await spoor.run(['diagnose', ...args.split(' ').filter(Boolean)]);
    expect([status, stdout, stderr.split('\n').length], args).toEqual([1, '', 2]);
    expect(stderr).toContain(message);
  }
});
