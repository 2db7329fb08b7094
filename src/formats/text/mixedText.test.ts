import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { readOtlpRequest } from '../readTraces';
import { readCase } from '../testing/corpus';
import { contentOf, refusalOf, toBytes, valuesOf } from '../testing/reading';
import { JAEGER_SAMPLE, OTLP_REQUESTS, ZIPKIN_SAMPLE } from '../testing/samples';

const dump = (file) => String(readCase(`dumps/${file}`));
const [FIRST, SECOND] = OTLP_REQUESTS.map((request) => JSON.stringify(request));
const tracesOf = async (file) => (await contentOf(file)).traces;
const eachLine = (text, change) => text.trimEnd().split('\n').map(change).join('\n');

test('a line that is torn anywhere costs only itself', async () => {
  const traces = await tracesOf(`${FIRST}\n${SECOND}`);
  for (let length = 1; length < SECOND.length; length += 3) {
    const torn = SECOND.slice(0, length);
    const notices = [expect.stringMatching(/^file: line 2 is (damaged|not trace data) and is left out$/)];
    expect(await contentOf(`${FIRST}\n${torn}\n${SECOND}\n`), torn).toEqual({ traces, notices });
  }
});

test('a line that has lost its start gives no span without its service', async () => {
  const traces = await tracesOf(FIRST);
  for (let lost = 20; lost < SECOND.length; lost += 3) {
    expect(await tracesOf(`${SECOND.slice(lost)}\n${FIRST}\n`), SECOND.slice(lost)).toEqual(traces);
  }
});

test("the receiver's store opens around a damaged line", async () => {
  const { traces, notices } = await contentOf(readCase('damaged-store.jsonl'));
  expect([traces.length, notices]).toEqual([2, ['file: line 2 is damaged and is left out']]);
});

test('a request is still refused whole', async () => {
  await expect(readOtlpRequest([toBytes(`${FIRST}\noops\n${SECOND}`)], 'json')).rejects.toThrow(/not valid JSON/);
});

test.for([
  ['indented', JSON.stringify(ZIPKIN_SAMPLE, null, 2).replace('"name"', 'name"')],
  [
    'with a span a line',
    `[\n${ZIPKIN_SAMPLE.map((span) => JSON.stringify(span))
      .join(',\n')
      .replace('"name"', 'name"')}\n]`,
  ],
  ['closed too early', JSON.stringify({ spans: JAEGER_SAMPLE.spans }) + ',"processes":{}}'],
  [
    'after a prompt',
    `$ cat trace.json\n${JSON.stringify(JAEGER_SAMPLE, null, 2).replace('"duration"', '"duration" 1')}`,
  ],
])('a single broken document is refused with its position: %s', async ([, file]) => {
  expect(await refusalOf(file)).toMatch(/^malformed: .*line \d+, column \d+/);
});

const WRAPPINGS = {
  Compose: (text) => eachLine(text, (line) => `\x1b[36mweb-1  | \x1b[0m${line}\ndb-1   | ready`),
  kubectl: (text) => eachLine(text, (line) => `[pod/web-1/app] 2026-03-02T10:00:00.123456789Z ${line}`),
  Docker: (text) =>
    eachLine(text, (line) =>
      [line.slice(0, 9), `${line.slice(9)}\n`].map((log) => JSON.stringify({ log, stream: 'stdout' })).join('\n'),
    ),
  journald: (text) => eachLine(text, (line, at) => `Mar 02 10:00:${10 + (at % 50)} box app[812]: ${line}`),
  'a task runner': (text) => eachLine(text, (line, at) => `[web:dev] ${line}${at === 12 ? '\n[db] ready' : ''}`),
  'Docker Desktop': (text) => eachLine(text, (line) => `2026-03-02 10:00:00 web-1  | ${line}`),
  'a quote': (text) => eachLine(text, (line) => `> ${line}`),
  Markdown: (text) => `It is slow:\n\n\`\`\`json\n${text}\n\`\`\`\n`,
};

describe.for([
  'collector-debug.log',
  'dotnet-console.txt',
  'node-console.txt',
  'python-console-nan.txt',
  'go-stdouttrace.json',
])('%s', (file) => {
  test.for(Object.entries(WRAPPINGS))('reads the same from %s', async ([, wrap]) => {
    expect(await tracesOf(wrap(dump(file)))).toEqual(await tracesOf(dump(file)));
  });
});

test("Java's lines are read after a logger's prefix", async () => {
  const bare = dump('java-logging-otlp-bare.jsonl');
  expect(await contentOf(eachLine(bare, (line) => `[otel.javaagent 10:00] [main] INFO Exporter - ${line}`))).toEqual(
    await contentOf(bare),
  );
});

test("Node's notation keeps every character, and the program's own objects are left out", async () => {
  const attributes = {
    quotes: `it's "a" \`b\``,
    lines: 'a long line of some query\n'.repeat(9),
    nan: NaN,
    code: '${process.exit()}',
  };
  const span = {
    traceId: 'ab',
    id: 'cd',
    name: 'pay',
    kind: 1,
    timestamp: 1790000000000000,
    duration: 2.5,
    attributes,
    status: { code: 0 },
  };
  const printed = inspect(
    { ...span, other: [new Map([['a', 1]]), { a: { b: { c: {} } } }] },
    { depth: 3, colors: true },
  );
  const { traces, notices } = await contentOf(`${inspect({ port: 80 })}\n${printed}\n`);
  expect(valuesOf(traces[0].spans[0].attributes)).toEqual({ ...attributes, nan: 'NaN', 'span.kind': 'server' });
  expect([traces[0].traceDuration, notices]).toEqual([2500, ['file: line 1 is not trace data and is left out']]);
});

test('a line of another thread inside an indented span costs only itself', async () => {
  const clean = dump('python-console-nan.txt');
  expect(await contentOf(clean.replace('    "kind"', 'GET /health 200\n    "kind"'))).toEqual({
    traces: await tracesOf(clean),
    notices: ['file: line 8 is not trace data and is left out'],
  });
});

test('a line with the keys of a span does not cost the file', async () => {
  const log = JSON.stringify({ traceId: 'ab', id: '7', note: 'hello', timestamp: '2026-01-01T00:00:00Z' });
  expect(await contentOf(`${FIRST}\n${log}`)).toEqual({
    traces: await tracesOf(FIRST),
    notices: [expect.stringMatching(/looks like Zipkin v2 JSON.*no times; it is left out$/)],
  });
});

test.for(['collector-debug.log', 'dotnet-console.txt'])('%s reads the same with no-break spaces', async (file) => {
  expect(await contentOf(dump(file).replaceAll(' ', '\u00a0'))).toEqual(await contentOf(dump(file)));
});
