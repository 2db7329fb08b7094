import { describe, expect, test } from 'vitest';
import { findSpans } from '../../analysis/search/find';
import { levelOf } from '../../analysis/logs/logLevels';
import { eventsOf } from '../../trace/readSpan';
import { drawTrace } from '../../trace/testing/drawTrace';
import { inDocker, readLog, withLogFile } from './testing/logFiles';
import { loggedOn } from './testing/otlpLogs';

/** It starts at 2026-09-21T14:13:20Z. */
const drawn = () => drawTrace('web: GET 0-900000\n pay: charge 100000-800000');

const JAVA =
  'java.lang.IllegalStateException: declined\n\tat a.Pay.run(Pay.java:4)\nCaused by: java.io.IOException: inner';
const PYTHON =
  'Traceback (most recent call last):\n  File "pay.py", line 4, in run\n    charge()\nValueError: declined';
const NODE = 'TypeError: declined\n    at run (pay.js:4:1)';
const GO = 'main.main\n\t/app/pay.go:4';
const IDS = { trace_id: '$T', span_id: '$2' };
const json = JSON.stringify;

/** Each logs `charge failed` as an error at 14:13:20.250. */
const ERRORS = {
  pino: [
    NODE,
    json({ level: 50, time: 1790000000250, ...IDS, err: { type: 'TypeError', stack: NODE }, msg: 'charge failed' }),
  ],
  'pino-pretty': [
    NODE,
    `[16:13:20.250] ERROR (41): charge failed
    trace_id: "$T"
    span_id: "$2"
    err: {
      "type": "TypeError",
      "message": "declined",
      "stack":
${NODE.replace(/^/gm, ' '.repeat(10))}
    }`,
  ],
  winston: [NODE, `error: charge failed ${json({ ...IDS, stack: NODE, timestamp: '2026-09-21T14:13:20.250Z' })}`],
  zap: [GO, json({ level: 'error', ts: 1790000000.25, msg: 'charge failed', ...IDS, stacktrace: GO })],
  'zap with short keys': [undefined, json({ L: 'ERROR', T: '2026-09-21T14:13:20.250Z', M: 'charge failed', ...IDS })],
  "zap's console": [GO, `2026-09-21T16:13:20.250+0200\tERROR\tapp/pay.go:4\tcharge failed\t${json(IDS)}\n${GO}`],
  logfmt: [undefined, 'time=2026-09-21T14:13:20.250Z level=ERROR msg="charge failed" trace_id=$T span_id=$2'],
  'logfmt without quotes': [undefined, 't=1790000000250 lvl=eror msg=charge failed traceID=$T spanID=$2'],
  "logback's pattern": [JAVA, `19:43:20.250 [main] ERROR a.Pay trace_id=$T span_id=$2 - charge failed\n${JAVA}`],
  'logback with its whole context': [
    JAVA,
    `2026-09-21 14:13:20,250 ERROR [main] a.Pay - charge failed {trace_id=$T, span_id=$2}\n${JAVA}`,
  ],
  'Spring Boot': [
    JAVA,
    `2026-09-21T14:13:20.250Z ERROR 42 --- [shop] [ main] [$T-$2] a.Pay   : charge failed\n${JAVA}`,
  ],
  'logback for Logstash': [
    JAVA,
    json({
      '@timestamp': '2026-09-21T14:13:20.25Z',
      message: 'charge failed',
      level: 'ERROR',
      stack_trace: JAVA,
      ...IDS,
    }),
  ],
  "logback's JSON": [
    JAVA,
    json({
      ...{ timestamp: 1790000000250, nanoseconds: 250000000, level: 'ERROR', loggerName: 'a.Pay', mdc: IDS },
      ...{ message: 'charge {}', arguments: ['failed'] },
      throwable: {
        ...{ className: 'java.lang.IllegalStateException', message: 'declined' },
        stepArray: [{ className: 'a.Pay', methodName: 'run', fileName: 'Pay.java', lineNumber: 4 }],
        cause: { className: 'java.io.IOException', message: 'inner', stepArray: [] },
      },
    }),
  ],
  'Python under OpenTelemetry': [
    PYTHON,
    `2026-09-21 07:13:20,250 ERROR [pay] [pay.py:4] [trace_id=$T span_id=$2 resource.service.name=pay trace_sampled=True] - charge failed\n${PYTHON}`,
  ],
  "Python's JSON": [
    PYTHON,
    json({ created: 1790000000.25, levelno: 40, message: 'charge failed', exc_info: PYTHON, ...IDS }),
  ],
  structlog: [
    PYTHON,
    json({ event: 'charge failed', level: 'error', timestamp: '2026-09-21T14:13:20.25Z', exception: PYTHON, ...IDS }),
  ],
  loguru: [
    undefined,
    json({
      text: 'charge failed\n',
      record: { extra: IDS, level: { name: 'ERROR' }, message: 'charge failed', time: { timestamp: 1790000000.25 } },
    }),
  ],
  'nested fields': [
    undefined,
    json({
      ...{ timestamp: { seconds: 1790000000, nanos: 250000000 }, log: { level: 'error' }, message: 'charge failed' },
      ...{ trace: { id: '$T' }, span: { id: '$2' } },
    }),
  ],
};

describe.each(Object.entries(ERRORS))('a line of %s', (_, [stackTrace, text]) => {
  const twice = `${text}\n${text}`;
  test.each([
    ['as it is', twice],
    ['saved on Windows', `\ufeff${twice.replaceAll('\n', '\r\n')}\r\n`],
    ["in Docker's lines", inDocker(twice, '2026-09-21T14:13:20.25Z')],
  ])('joins its span %s', async (_, file) => {
    const trace = await withLogFile(await drawn(), file);
    const said = loggedOn(trace, 1).map((event) => [event.us, event.message, event['exception.stacktrace']]);
    expect(said).toEqual(Array(2).fill([250_000, 'charge failed', stackTrace]));
    expect(levelOf(eventsOf(trace, 1)[0].attributes)).toBe('error');
    expect([...(await findSpans(trace, '"charge failed"'))]).toEqual([1]);
  });
});

test.each([
  '14:13:20.250 WARN a.Pay trace_id=$T span_id= - slow',
  '14:13:20.250 WARN [$T-] a.Pay : slow',
  '14:13:20.250 WARN [shop,$T,] a.Pay : slow',
  'WARNING:pay:slow trace_id=$T span_id=0',
  '{"level":40,"msg":"slow","trace_id":"$T"}',
])('a line with only a trace ID joins the trace: %s', async (line) => {
  expect(loggedOn(await withLogFile(await drawn(), line), 0)).toMatchObject([
    { message: 'slow', 'spoor.log_of': 'trace' },
  ]);
});

test.each([
  '{"level":"50","msg":"failed","trace_id":"$T"}',
  'level=50 msg=failed trace_id=$T',
  '{"date":1790000000.25,"log":"14:13:20.250 ERROR trace_id=$T failed"}',
])('the level is found in %s', async (line) => {
  expect(levelOf(eventsOf(await withLogFile(await drawn(), line), 0)[0].attributes)).toBe('error');
});

test("Docker's time is taken for its digits, unless the line waited in a buffer", async () => {
  const line = '22:13:20.250 INFO a.Pay#4 TraceID: $T SpanID: $2 paid';
  const file = ['2026-09-21T14:13:20.250789Z', '2026-09-21T14:13:20.7Z'].map((time) => inDocker(line, time)).join('\n');
  expect(loggedOn(await withLogFile(await drawn(), file), 1).map(({ us }) => us)).toEqual([250_000, 250_789]);
});

test('a long line that Docker cut is put together, and one whose rest is missing does not swallow the next', async () => {
  const pieces = [
    ['14:13:20.200 INFO trace_id=$T span_id=$2 whole, though', 200],
    [' cut\n', 200],
    ['14:13:20.300 INFO trace_id=$T span_id=$2 its rest is', 300],
    ['14:13:20.400 INFO trace_id=$T span_id=$1 next\n', 400],
  ];
  const file = pieces
    .map(([log, ms]) => json({ log, stream: 'stdout', time: `2026-09-21T14:13:20.${ms}Z` }))
    .join('\n');
  const trace = await withLogFile(await drawn(), file);
  expect([0, 1].map((span) => loggedOn(trace, span).map(({ message }) => message))).toEqual([
    ['next'],
    ['whole, though cut', 'its rest is'],
  ]);
});

test('lines without a trace ID are counted, each with its stack trace as one', async () => {
  const { logs } = await readLog(
    `14:13:19.000 ERROR no context\n${JAVA}\n14:13:20.000 INFO trace_id=0 span_id=0 outside\n14:13:20.250 INFO trace_id=$T in`,
  );
  expect([logs.parts[0].members.length, logs.withoutTraceId]).toEqual([1, 2]);
});

test.each(['14:13:19 INFO up\n14:13:20 INFO down', '{"level":30,"msg":"up"}'])(
  'a log with no trace ID at all is refused as that: %j',
  (text) => expect(readLog(text)).rejects.toThrow('is a log, but none of its lines has a trace ID'),
);
