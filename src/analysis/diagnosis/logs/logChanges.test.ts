import { describe, expect, test } from 'vitest';
import { detailLines } from '../../../cli/diagnose/diagnosisText';
import { readTraceFile } from '../../../formats/readTraces';
import { LogSet } from '../../../trace/logs/logSet';
import { openTraces, spanIdOfLine } from '../../../trace/testing/drawTrace';
import { diagnose } from '../diagnose';
import { Digests } from '../digests';
import { proposeSplit } from '../moment';
import {
  addTraffic,
  call,
  diagnoseTraffic,
  failing,
  handler,
  logging,
  startOf,
  traceIdOf,
  trafficFile,
  type Traffic,
} from '../testing/traffic';

type Lines = (trace: number) => string[];

const NAMES = ['ann', 'bob', 'cy', 'dee', 'eve', 'flo', 'gus', 'hal'];

/** web calls cart, which calls price. */
function shop(lines: Partial<Record<'web' | 'cart' | 'price', Lines>>): Traffic {
  return (trace) => {
    const { web = () => ['info Request taken'], cart = () => [], price = () => [] } = lines;
    const inPrice = logging(handler('price: GET /price', 5), ...price(trace));
    const inCart = logging(handler('cart: GET /cart', 5, call('cart', 1, inPrice)), ...cart(trace));
    return logging(handler('web: GET /', 5, call('web', 1, inCart)), ...web(trace));
  };
}

const inPrice = (before: Lines, after: Lines) => diagnoseTraffic(shop({ price: before }), shop({ price: after }));

const priced: Lines = (trace) => [`info Looking up item ${trace}`, `info Item ${trace} costs ${trace * 3}.50`];

describe('a change', () => {
  test('a statement that vanished names its service, with the line of the example', async () => {
    const diagnosis = await inPrice(priced, (trace) => priced(trace).slice(0, 1));
    expect(diagnosis).toMatchObject({ changed: true, worse: false, suspects: [{ service: 'price' }] });
    const [{ kind, line, examples }] = diagnosis.suspects[0].evidence;
    const trace = parseInt(examples.before.traceId, 16) - 1;
    const text = `Item ${trace} costs ${trace * 3}.50`;
    expect([kind, line, examples.before.span]).toEqual(['log-vanished', { text, level: 'info' }, spanIdOfLine(5)]);
    expect(detailLines(diagnosis.suspects[0])[0]).toBe(
      `GET /price in price no longer logs a line that it logged in 100% of traces (40 and 40 traces): ${text}`,
    );
  });

  test('a new error is for the worse, and stands for the lines that it cuts off', async () => {
    const { worse, suspects } = await inPrice(priced, (trace) => (trace % 2 ? priced(trace) : ['error No price']));
    expect(worse).toBe(true);
    expect(suspects[0].evidence).toMatchObject([
      { title: 'GET /price in price now logs an error in 50% of traces', line: { text: 'No price' } },
    ]);
  });

  test('a rare error counts, given enough traces, and a rare ordinary line does not', async () => {
    const rarely = (line: string) =>
      shop({ price: (trace) => (trace % 10 ? priced(trace) : [...priced(trace), line]) });
    expect((await diagnoseTraffic(shop({ price: priced }), rarely('error No tax rate'), 200)).worse).toBe(true);
    expect((await diagnoseTraffic(shop({ price: priced }), rarely('info No tax rate'), 200)).changed).toBe(false);
  });

  test('an error that ended is not for the worse', async () => {
    const diagnosis = await inPrice(() => ['error No price'], priced);
    expect(diagnosis).toMatchObject({ changed: true, worse: false });
  });

  test('a word that varies does not hide a statement', async () => {
    const { suspects } = await inPrice(priced, (trace) => [
      ...priced(trace),
      `warn User ${NAMES[trace % 8]} has no plan`,
    ]);
    expect(suspects[0].title).toBe('GET /price in price now logs a warning in 100% of traces');
  });

  test('two lines of code with the same words are two statements', async () => {
    const { suspects } = await inPrice(
      () => ['info price.go:10 Step done', 'info price.go:20 Step done'],
      () => ['info price.go:10 Step done'],
    );
    expect(suspects[0].evidence[0].line?.text).toBe('price.go:20 Step done');
  });

  test('the deepest change comes first, also through a service that logs nothing', async () => {
    const hit = (trace: number) => trace % 4 > 0;
    const { suspects } = await diagnoseTraffic(
      shop({ price: priced }),
      shop({
        web: (trace) => ['info Request taken', ...(hit(trace) || trace % 8 === 0 ? ['error Page has no total'] : [])],
        price: (trace) => priced(trace).slice(0, hit(trace) ? 1 : 2),
      }),
    );
    expect(suspects.map(({ service }) => service)).toEqual(['price', 'web']);
  });

  test('its moment is found', async () => {
    const source = new Digests();
    const traffic = shop({ price: (trace) => priced(trace).slice(0, trace < 50 ? 2 : 1) });
    expect(await proposeSplit(source, await addTraffic(source, traffic, 80))).toEqual({
      by: 'moment',
      at: startOf(50),
    });
  });

  test('in a log file that has only errors, and so nothing before', async () => {
    const traces = await openTraces(trafficFile(() => handler('web: GET /', 5), 80));
    const lines = traces.slice(40).map((_, at) => {
      const ids = { trace_id: traceIdOf(40 + at), span_id: spanIdOfLine(1) };
      return `${JSON.stringify({ level: 'error', msg: `No price for item ${at}`, ...ids })}\n`;
    });
    const [logs, source] = [new LogSet(), new Digests()];
    logs.add((await readTraceFile('app.log', [new TextEncoder().encode(lines.join(''))])).logs.parts);
    for (const trace of traces) await source.add(logs.join(trace));
    const { summary } = await diagnose(source, { before: source.all.slice(0, 40), after: source.all.slice(40) });
    expect(summary).toBe('web got worse. GET / in web now logs an error in 100% of traces.');
  });
});

describe('no change', () => {
  test.each<[string, Lines, Lines]>([
    ['other values', priced, priced],
    ['other names', (at) => [`info Hello to ${NAMES[at % 2]}`], (at) => [`info Hello to ${NAMES[2 + (at % 2)]}`]],
    [
      'code that moved',
      () => ['info price.go:10 Step done', 'info price.go:20 Step done'],
      () => ['info price.go:20 Step done', 'info price.go:30 Step done'],
    ],
    ['a matter of input', (at) => priced(at).slice(at % 4 ? 0 : 1), (at) => priced(at).slice(at % 4 ? 1 : 0)],
    ["one service's log that ends early", priced, (at) => (at < 50 ? priced(at) : [])],
  ])('%s', async (_, before, after) => {
    expect((await inPrice(before, after)).verdict).toBe('nothing-changed');
  });

  test('logs of only a few traces', async () => {
    const silent = shop({ web: () => [] });
    const whole = shop({ price: priced });
    expect((await diagnoseTraffic(whole, (at) => (at < 43 ? whole : silent)(at))).verdict).toBe('nothing-changed');
  });

  test('a log that one side lacks is a note', async () => {
    expect(await inPrice(priced, () => [])).toMatchObject({
      verdict: 'nothing-changed',
      notes: ['Logs were not compared for price, with no line in the 40 traces after.'],
    });
  });

  test("a failure's own lines are not told again", async () => {
    const web = handler('web: GET /', 5);
    const { suspects } = await diagnoseTraffic(
      () => logging(web, 'info Started', 'info Done'),
      () => failing(logging(web, 'info Started', 'error Broke')),
    );
    expect(suspects[0].evidence.map(({ kind }) => kind)).toEqual(['failures']);
  });
});
