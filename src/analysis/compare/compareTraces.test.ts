import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawTrace, openTrace, spanIdOfLine } from '../../trace/testing/drawTrace';
import { jaegerTraceOf } from '../../trace/testing/randomTrace';
import { randomPicture } from '../testing/randomPicture';
import { compareTraces, formatChange } from './compareTraces';
import { RowFlag } from './pairRows';
import { comparePictures, run } from './testing/comparing';

describe('causes', () => {
  test('a slow leaf is blamed, and not the spans that waited for it', async () => {
    const checkout = (extra, tags = '') => `
web: POST /checkout 0-${1000 + extra}
  payment: Charge 100-${900 + extra} ${tags}
    bank: POST /charge 200-${800 + extra} ${tags}`;
    const { summary } = await comparePictures(checkout(0), checkout(700, 'error=true'));
    const bank = { service: 'bank', operation: 'POST /charge', under: 'payment: Charge', row: 2 };
    const place = { ...bank, spanIdInA: spanIdOfLine(3), spanIdInB: spanIdOfLine(3) };
    const trace = { name: 'web: POST /checkout', spans: 3, countedRoots: 1 };
    expect(JSON.parse(JSON.stringify(summary))).toEqual({
      a: { ...trace, traceId: 'a1', errors: 0, rootDuration: 1e6, traceDuration: 1e6 },
      b: { ...trace, traceId: 'b2', errors: 2, rootDuration: 1.7e6, traceDuration: 1.7e6 },
      change: 700_000,
      causes: [{ kind: 'slower', change: 700_000, calls: 1, ...place }],
      otherCauses: { count: 0, change: 0 },
      offPath: [],
      spans: { paired: 3, added: 0, removed: 0 },
      newErrors: { count: 2, deepest: place },
      goneErrors: { count: 0, deepest: null },
    });
  });

  test('many small added calls are one cause, ahead of a larger single one', async () => {
    const render = (duration) => [duration, '', 'web: render'];
    const { causes } = await comparePictures(run([7, render(400)]), run([...Array(101).fill(7), render(100)]));
    expect(causes).toEqual([
      [700, 'added', 100, 'SELECT'],
      [-300, 'faster', 1, 'render'],
    ]);
  });

  test('an added or removed call answers for all below it', async () => {
    const [a, b] = ['web: GET 0-100', 'web: GET 0-400\n fraud: check 100-400\n  model: score 110-390'];
    expect((await comparePictures(a, b)).causes).toEqual([[300, 'added', 1, 'check']]);
    expect((await comparePictures(b, a)).causes).toEqual([[-300, 'removed', 1, 'check']]);
  });

  test('a call that is no longer waited for is not called faster', async () => {
    const both = (time) => `web: GET 0-${Math.max(100, time)}\n a: steady 0-100\n b: varying 0-${time}`;
    expect((await comparePictures(both(90), both(800))).causes).toEqual([
      [800, 'slower', 1, 'varying'],
      [-100, 'off-critical-path', 1, 'steady'],
    ]);
  });

  test('what the root did not wait for is no cause, though its row has changed', async () => {
    const mailing = (time) => `web: GET 0-100\n ~mail: send 100-${100 + time}`;
    const { causes, rows, summary } = await comparePictures(mailing(50), mailing(5000));
    expect([causes, summary.change, [...rows.flags]]).toEqual([[], 0, [0, RowFlag.Retimed]]);
  });

  test('the work that a listener waits for is the cause', async () => {
    const streaming = (time) => `web: POST 0-${time + 2}\n web: receive 0-${time + 2}\n bot: chat 1-${time + 1}`;
    expect((await comparePictures(streaming(100), streaming(900))).causes).toEqual([[800, 'slower', 1, 'chat']]);
  });

  test('different queries under one name are different causes', async () => {
    const page = (slow) => `web: GET 0-${100 + slow}
 web: SELECT 0-40 db.statement=users(1)
 web: SELECT 40-${80 + slow} db.statement=orders(${slow})`;
    const { summary } = await comparePictures(page(0), page(500));
    expect(summary.causes).toMatchObject([{ change: 500_000, calls: 1, operation: 'SELECT', call: 'orders(?)' }]);
  });

  test('an orphan that the request waited for is counted once', async () => {
    const lost = (traceId, end) => drawTrace(`web: GET 0-${end}\n?web: run 5-${end - 5}`, { traceId });
    const { summary } = await compareTraces(await lost('a1', 1000), await lost('b2', 3000));
    expect(summary).toMatchObject({ change: 2e6, causes: [{ change: 2e6, operation: 'run' }] });
  });

  test('work beside a long poll is listed apart from the causes', async () => {
    const streaming = (time) =>
      `web: POST 0-${time + 10}\n web: receive 0-${time + 10} span.kind=client\n bot: chat 1-${time + 1} span.kind=client`;
    const { causes, summary } = await comparePictures(streaming(100), streaming(900));
    expect(causes).toEqual([[800, 'slower', 1, 'receive']]);
    expect(summary.offPath).toMatchObject([{ change: 800_000, kind: 'slower', operation: 'chat' }]);
  });

  test('roots that follow each other add up, and one that overlaps does not count twice', async () => {
    const { summary, causes } = await comparePictures(
      'job: first 0-100\njob: second 200-300',
      'job: first 0-100\nlost: orphan 10-90\njob: second 200-350',
    );
    expect([summary.b.countedRoots, summary.change, causes]).toEqual([2, 50_000, [[50, 'slower', 1, 'second']]]);
  });

  test('jitter leaves a row unchanged, unless many rows add up', async () => {
    const retimed = async (a, b) => (await comparePictures(run(a), run(b))).rows.flags.filter(Boolean).length;
    expect(await retimed([1000, 2000, 3000], [1020, 1990, 3010])).toBe(0);
    expect(await retimed(Array(500).fill(100), Array(500).fill(105))).toBe(501);
  });
});

test('formatChange', () => {
  expect([700e6, -1.2e9, 0].map(formatChange)).toEqual(['+700ms', '-1.2s', '0']);
});

describe('on any two traces', () => {
  // More names than `randomPicture` has, so that renamed pairs, wrappers and distinguishing attributes come up.
  const picture = fc.tuple(randomPicture, fc.infiniteStream(fc.nat(11))).map(([text, picks]) => {
    const vary = (line, pick) =>
      pick < 6 ? `${line} k=${pick}` : line.replace(': ', `: ${['', 'p', 'q', '1 ', '2 ', 'r'][pick - 6]}`);
    return text
      .split('\n')
      .map((line) => vary(line, picks.next().value))
      .join('\n');
  });
  const forAny = (check) => fc.assert(fc.asyncProperty(picture, picture, check), { seed: 9, numRuns: 200 });
  const pairsOf = (one, other) => [...one.rowOf].map((row) => other.span[row]);

  test('a trace differs in nothing from itself', () =>
    forAny(async (text) => {
      const { rows, summary } = await comparePictures(text, text);
      expect([...rows.a.span]).toEqual([...rows.a.span.keys()]);
      expect(rows.b.span).toEqual(rows.a.span);
      expect([summary.change, summary.causes, rows.flags.some(Boolean)]).toEqual([0, [], false]);
    }));

  test('every span is in one row, below the row of its parent', () =>
    forAny(async (textA, textB) => {
      const { a, b, rows } = await comparePictures(textA, textB);
      for (const [{ table }, side] of [
        [a, rows.a],
        [b, rows.b],
      ]) {
        expect([...side.span.filter((span) => span >= 0).sort()]).toEqual([...table.parent.keys()]);
        const parents = [...side.rowOf].map((row) => {
          let above = rows.parent[row];
          while (above >= 0 && side.span[above] < 0) above = rows.parent[above];
          return above < 0 ? -1 : side.span[above];
        });
        expect(parents).toEqual([...table.parent]);
      }
      const isBelow = (row, top) => row === top || (row > top && isBelow(rows.parent[row], top));
      const all = [...rows.parent.keys()];
      expect([...rows.subtreeEnd]).toEqual(all.map((top) => all.findLast((row) => isBelow(row, top)) + 1));
    }));

  test('swapping the traces keeps the pairs and turns the sign', () =>
    forAny(async (textA, textB) => {
      const [a, b] = [await drawTrace(textA), await drawTrace(textB)];
      const [forth, back] = [await compareTraces(a, b), await compareTraces(b, a)];
      expect(pairsOf(back.rows.b, back.rows.a)).toEqual(pairsOf(forth.rows.a, forth.rows.b));
      expect(back.summary.change + forth.summary.change).toBe(0);
      expect(back.summary.spans.added).toBe(forth.summary.spans.removed);
    }));

  test('the causes add up to the change in the duration of the root, the largest first', () =>
    forAny(async (...texts) => {
      const [textA, textB] = texts.map(
        (text, at) => `r: root 0-${30 + (text.length % 9) + at}\n${text.replace(/^/gm, ' ')}`,
      );
      const { a, b, summary } = await comparePictures(textA, textB, { maxCauses: 3 });
      const changes = summary.causes.map(({ change }) => change);
      expect(summary.change).toBe(b.table.duration[0] - a.table.duration[0]);
      expect(changes.reduce((sum, change) => sum + change, summary.otherCauses.change)).toBe(summary.change);
      expect(changes).toEqual(changes.toSorted((x, y) => Math.abs(y) - Math.abs(x)));
    }));
});

const N = 100_000;

test.for([
  ['deep', (n) => ({ refs: [[n]], start: n, duration: 40 * N - 2 * n })],
  ['wide', (n) => ({ refs: [[1]], start: n, duration: N + ((n * 7919) % N) })],
  ['sequential', (n) => ({ refs: [[1]], start: 30 * n, duration: 2 + ((n * n) % 23) })],
])('100,000 spans %s, less one', { timeout: 120_000 }, async ([shape, childAt]) => {
  const spans = Array.from({ length: N }, (_, n) => ({
    ...(n === 0 ? { duration: 40 * N } : childAt(n)),
    ...{ id: n + 1, name: 'call' },
  }));
  const missing = shape === 'deep' ? N - 1 : 500;
  const [a, b] = [await openTrace(jaegerTraceOf(spans)), await openTrace(jaegerTraceOf(spans.toSpliced(missing, 1)))];
  const { rows, summary } = await compareTraces(a, b);
  expect(summary.spans).toEqual({ paired: N - 1, added: 0, removed: 1 });
  expect(rows.a.span[rows.b.span.indexOf(-1)]).toBe(missing);
});
