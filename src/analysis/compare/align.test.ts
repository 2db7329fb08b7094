import { describe, expect, test } from 'vitest';
import { RowFlag } from './pairRows';
import { comparePictures, run, seeded } from './testing/comparing';

const linesOf = async (a, b) => (await comparePictures(a, b)).lines;

/** The durations in the rows below the root. */
const callsOf = async (a, b) => (await linesOf(a, b)).slice(1).map((line) => line.split(' ').slice(-2).join(' '));

test('pairs by service and operation under paired parents, and leaves removed rows where they stood', async () => {
  const a = `
web: GET 0-100
  auth: check 0-10
  cache: GET 10-20
  cart: load 20-90
    db: SELECT 30-80`;
  const b = `
web: GET 0-200
  auth: check 0-10
    db: SELECT 2-8
  cart: load 20-190
    db: SELECT 30-180`;
  expect(await linesOf(a, b)).toEqual([
    'web: GET 100 200',
    '  auth: check 10 10',
    '    db: SELECT - 6',
    '  cache: GET 10 -',
    '  cart: load 70 170',
    '    db: SELECT 50 150',
  ]);
});

describe('a run of like calls', () => {
  test('an inserted or removed call shifts nothing', async () => {
    const [short, long] = [run([10, 40, 20, 80]), run([11, 300, 42, 19, 77])];
    expect(await callsOf(short, long)).toEqual(['10 11', '- 300', '40 42', '20 19', '80 77']);
    expect(await callsOf(long, short)).toEqual(['11 10', '300 -', '42 40', '19 20', '77 80']);
  });

  test('one call that got much slower stays paired', async () => {
    expect(await callsOf(run([10, 40, 20, 80]), run([10, 40_000, 20, 80]))).toEqual([
      '10 10',
      '40 40000',
      '20 20',
      '80 80',
    ]);
  });

  test('where nothing tells calls apart, the last ones are the new ones', async () => {
    expect(await callsOf(run([10, 10]), run([10, 10, 10, 10]))).toEqual(['10 10', '10 10', '- 10', '- 10']);
  });

  test('an insertion and a removal in one run are both found', async () => {
    const middle = [10, 200, 15, 400, 30, 900, 12, 350];
    expect(await callsOf(run([...middle, 5000, 7]), run([3000, ...middle, 7]))).toEqual([
      '- 3000',
      ...middle.map((duration) => `${duration} ${duration}`),
      '5000 -',
      '7 7',
    ]);
  });

  test.for([6, 30, 300, 1000])('noise alone adds and removes nothing among %i calls', async (length) => {
    for (let seed = 1; seed <= 10; seed++) {
      const random = seeded(seed * 7919);
      const noise = () => run(Array.from({ length }, () => Math.round(10 * 30 ** random())));
      expect((await comparePictures(noise(), noise())).summary.spans).toMatchObject({ added: 0, removed: 0 });
    }
  });

  test('an attribute that names the calls outweighs their durations and order', async () => {
    const items = (...calls) => run(calls.map(([item, duration]) => [duration, `item=${item} thread.id=${duration}`]));
    const a = items(['p', 10], ['q', 20], ['r', 30], ['s', 40], ['gone', 50]);
    const b = items(['new', 10], ['q', 30], ['p', 20], ['r', 40], ['s', 50]);
    expect(await callsOf(a, b)).toEqual(['- 10', '20 30', '10 20', '30 40', '40 50', '50 -']);
  });

  test('a call with a new value in the place of an old one is paired with it', async () => {
    const items = (...names) => run(names.map((item) => [10, `item=${item}`]));
    expect(await callsOf(items('p', 'q', 'r'), items('p', 'x', 'r'))).toEqual(['10 10', '10 10', '10 10']);
  });

  test('a failure that moved does not pull calls out of their order', async () => {
    const calls = (failing) =>
      run([11, 12, 13, 14].map((time, at) => [time, `http.status_code=${at === failing ? 500 : 200}`]));
    expect(await callsOf(calls(0), calls(3))).toEqual(['11 11', '12 12', '13 13', '14 14']);
  });

  test('the calls around them say which turn of a loop is new', async () => {
    const turns = (...tools) =>
      run(
        tools.flatMap((tool) => [
          [50, '', 'agent: chat'],
          [5, '', `agent: ${tool}`],
        ]),
      );
    const lines = await linesOf(turns('read', 'write', 'test'), turns('read', 'grep', 'list', 'write', 'test'));
    expect(lines.slice(1, 3)).toEqual(['  agent: chat 50 50', '  agent: read 5 5']);
    expect(lines.slice(-3)).toEqual(['  agent: write 5 5', '  agent: chat 50 50', '  agent: test 5 5']);
  });

  test('what a call did outweighs how long it took', async () => {
    const a = 'web: GET 0-200\n api: get 0-10\n  cache: GET 1-9\n api: get 10-110\n  db: SELECT 11-109';
    const b = 'web: GET 0-200\n api: get 0-10\n  db: SELECT 1-9';
    expect(await callsOf(a, b)).toEqual(['10 -', '8 -', '100 10', '98 8']);
  });
});

describe('parallel calls', () => {
  const parallel = (...calls) =>
    ['web: GET 0-1000', ...calls.map(([label, time, tags = ''], at) => ` ${label} ${at}-${at + time} ${tags}`)].join(
      '\n',
    );

  test('of different operations pair in any order', async () => {
    const [x, y, z] = [
      ['a: x', 100],
      ['b: y', 200],
      ['c: z', 300],
    ];
    expect(await callsOf(parallel(x, y, z), parallel(z, x, y))).toEqual(['300 300', '100 100', '200 200']);
  });

  test('of one operation pair by duration, and a slowed one with what is left', async () => {
    const calls = (...times) => parallel(...times.map((time) => ['db: SELECT', time]));
    expect(await callsOf(calls(100, 500, 900), calls(510, 890, 105))).toEqual(['500 510', '900 890', '100 105']);
    expect(await callsOf(calls(100, 200, 300), calls(100, 900, 300))).toEqual(['100 100', '200 900', '300 300']);
  });

  test('of one operation pair by an attribute first', async () => {
    const calls = (...list) => parallel(...list.map(([url, time]) => ['web: fetch', time, `url=${url}`]));
    const [a, b] = [calls(['/a', 100], ['/b', 500]), calls(['/b', 100], ['/c', 300], ['/a', 500])];
    expect(await callsOf(a, b)).toEqual(['500 100', '- 300', '100 500']);
  });
});

describe('trees that differ in more than their calls', () => {
  test('names that differ only in an ID are a renamed pair', async () => {
    const user = (id) => `web: page 0-50\n api: GET /user/${id} 0-40\n  db: SELECT 0-30`;
    const { rows } = await comparePictures(user('17'), user('4f2a'));
    expect([...rows.flags]).toEqual([0, RowFlag.Renamed, 0]);
  });

  test('a root service under another name is the same service, also in the names of its operations', async () => {
    const agent = (name) => `${name}: POST / 0-50\n ${name}: invoke_agent ${name} 0-40\n  ${name}: chat 0-30`;
    expect([...(await comparePictures(agent('helm'), agent('kube'))).rows.flags]).toEqual([0, 0, 0]);
  });

  test('a service that took the place of another is a renamed pair', async () => {
    const paying = (bank) => `web: pay 0-50\n ${bank}: charge 0-40\n  db: INSERT 0-30`;
    expect([...(await comparePictures(paying('north'), paying('south'))).rows.flags]).toEqual([0, RowFlag.Renamed, 0]);
  });

  test('a renamed operation is known by its calls, if it has several', async () => {
    const calling = (name, calls) =>
      `web: page 0-50\n api: ${name} 0-40${calls.map((call) => `\n  db: ${call} 0-9`).join('')}`;
    const spansOf = async (...calls) =>
      (await comparePictures(calling('old', calls), calling('new', calls))).summary.spans;
    expect(await spansOf('x', 'y', 'z')).toEqual({ paired: 5, added: 0, removed: 0 });
    expect(await spansOf('x')).toEqual({ paired: 1, added: 2, removed: 2 });
  });

  test('different roots stand for each other, and what they share is paired', async () => {
    const [a, b] = ['web: GET /old 0-50\n db: SELECT 0-30', 'app: POST /new 0-90\n db: SELECT 0-70\n db: COMMIT 70-80'];
    expect(await linesOf(a, b)).toEqual(['app: POST /new 50 90', '  db: SELECT 30 70', '  db: COMMIT - 10']);
  });

  test('a root is found inside the other trace', async () => {
    const inner = 'api: load 0-50\n db: SELECT 0-30';
    const outer = 'edge: GET 0-90\n edge: auth 0-5\n edge: log 5-9\n api: load 10-80\n  db: SELECT 10-70';
    expect(await linesOf(inner, outer)).toEqual([
      'edge: GET - 90',
      '  edge: auth - 5',
      '  edge: log - 4',
      '  api: load 50 70',
      '    db: SELECT 30 60',
    ]);
  });

  test('a proxy in between is added or removed alone', async () => {
    const direct = 'web: GET 0-60\n api: load 5-55\n  db: SELECT 10-40';
    const proxied = 'web: GET 0-80\n envoy: in 2-78\n  envoy: out 4-76\n   api: load 15-65\n    db: SELECT 20-50';
    expect(await callsOf(direct, proxied)).toEqual(['- 76', '- 72', '50 50', '30 30']);
    expect(await callsOf(proxied, direct)).toEqual(['76 -', '72 -', '50 50', '30 30']);
  });
});
