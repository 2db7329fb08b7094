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

test('points to the work beside a listener that outlasts it', async () => {
  const [{ title }] = await findIn(`
    web: POST 0-100
      web: receive 1-100
      web: handle 2-98
        llm: chat 3-97`);
  expect(title).toBe('99% of the critical path is in web: receive (99ms), beside llm: chat');
});

test('says when the root did not wait for most of the trace', async () => {
  const [{ evidence }] = await findIn('web: POST 0-10\n  ~job: run 10-500');
  expect(evidence.at(-1)).toBe('The trace lasts 500ms; the root did not wait for most of that.');
});

test('has nothing to say where no time passed', async () => expect(await findIn('web: GET 0-0')).toEqual([]));
