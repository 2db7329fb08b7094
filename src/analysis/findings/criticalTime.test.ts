import { expect, test } from 'vitest';
import { findIn, lines } from './testing/findIn';

test('adds up the time of like spans, and leaves out work that was not waited for', async () => {
  const [finding, ...others] = await findIn(`
    web: GET 0-100
      db: SELECT 5-20
      cache: GET 6-12
      db: SELECT 20-65
      web: render 65-90
      ~mail: send 90-95`);
  expect(others).toEqual([]);
  expect(finding).toMatchObject({ id: 'critical-path', severity: 'info', lines: [4, 2] });
  expect(finding.title).toBe('60% of the critical path is in db: SELECT ×2 (60ms)');
  expect(finding.evidence.slice(0, -1)).toEqual([
    '60% (60ms) in db: SELECT ×2',
    '25% (25ms) in web: render',
    '15% (15ms) in web: GET',
  ]);
});

test('sums up the smaller operations', async () => {
  const [{ title, evidence }] = await findIn(`web: GET 0-40\n${lines(8, (at) => `  db: q${at} ${at}-${at + 1}`)}`);
  expect(title).toBe('80% of the critical path is in web: GET (32ms), outside its children');
  expect(evidence[5]).toBe('10% (4ms) in 4 other operations');
});

test('names the work behind a listener, and says that it is a guess', async () => {
  const [{ title, evidence }] = await findIn(`
    web: POST 0-100
      web: receive 1-100
      web: handle 2-98
        llm: chat 3-97`);
  expect(title).toBe('94% of the critical path is in llm: chat (94ms)');
  expect(evidence).toContain(
    'web: handle is on the path by a guess: web: receive shows no work of its own and ends just after it, so was likely waiting for it.',
  );
});

test('points to the work beside a leaf that may be waiting for it', async () => {
  const [{ title }] = await findIn('web: POST 0-100\n web: receive 1-100\n web: handle 2-98');
  expect(title).toBe('99% of the critical path is in web: receive (99ms), beside web: handle');
});

test('tells queries apart by their shape', async () => {
  const [{ title }] = await findIn(`web: GET 0-100
  web: SELECT 0-10 db.statement=users(1)
  web: SELECT 10-50 db.statement=orders(1)
  web: SELECT 50-100 db.query.text=orders(2)`);
  expect(title).toBe('90% of the critical path is in web: orders(?) ×2 (90ms)');
});

test('books the pauses between attempts to the retry', async () => {
  const [{ title }] = await findIn('web: GET 0-100\n db: get 0-10 error=true\n db: get 90-100');
  expect(title).toBe('80% of the critical path is in pauses before retries of db: get (80ms)');
});

test('claims no cause where the time is spread out', async () => {
  const [{ title }] = await findIn(`web: GET 0-80\n${lines(8, (at) => `  db: q${at} ${at * 10}-${at * 10 + 10}`)}`);
  expect(title).toBe('No single cause: 13% of the critical path is in db: q0 (10ms)');
});

test('has nothing to say where no time passed', async () => expect(await findIn('web: GET 0-0')).toEqual([]));
