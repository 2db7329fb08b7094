import { expect, it } from 'vitest';
import { readCase } from '../../formats/testing/corpus';
import { drawJaegerTrace, drawTrace, openTraces, TRACE_ID } from '../../trace/testing/drawTrace';
import { describeTraces } from './summaryText';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

it('says what was slow and where the failure began', async () => {
  const trace = await drawTrace(`
    web: POST /pay 0-100000 error=true
      db: SELECT 0-10000
      db: SELECT 10000-20000
      pay: charge 20000-99900 error=true http.status_code=503 otel.status_description=declined
      ~mail: send 99000-120000 error=true http.status_code=500`);
  expect((await describeTraces([trace])).join('\n')).toBe(`web: POST /pay
  Trace ${TRACE_ID}, started 2026-09-21T14:13:20Z
  120ms, 5 spans, 4 services, depth 2, 3 errors

  Findings
    80% of the critical path is in pay: charge (79.9ms)
    pay: charge failed: declined
    mail: send failed: http.status_code=500

  Critical path (inferred from timing)
      80%   79.9ms  pay: charge
      20%     20ms  db: SELECT ×2
     0.1%    100µs  web: POST /pay

  Failures
    pay: charge  (span 0000000000000004)
      declined
    mail: send  (span 0000000000000005)
      http.status_code=500
    web: POST /pay  (above another failure)`);
});

it('does not blame a failure that a retry made good', async () => {
  const lines = await describeTraces(await openTraces(readCase('recovered-then-failed.json')));
  expect(lines.slice(lines.indexOf('  Failures') + 1)).toEqual([
    '    web: POST /pay  (span 0000000000000001)',
    '      null_pointer_in_render',
    '    db: get  (span 0000000000000002, made good by a retry)',
  ]);
});

it('gives a span one share of the critical path where there are several roots', async () => {
  const lines = await describeTraces(await openTraces(readCase('two-roots.json')));
  expect(lines.filter((line) => line.includes('db: q')).map((line) => /\d+%/.exec(line)[0])).toEqual(['90%', '90%']);
});

it('names what is odd', async () => {
  const drawn = drawJaegerTrace('web: GET 0-100\n  db: a 0-10\n  db: b 20-30');
  const text = (await describeTraces(await openTraces({ ...drawn, spans: drawn.spans.slice(1) }))).join('\n');
  expect(text).toContain('Missing spans: no parent for 2 spans  (from span 0000000000000002)\n      db: a names the');
  expect(text).toContain('2 roots, incomplete');
  expect(text).toContain('2 spans: parent missing');
});

it('stays short for a wide trace with long names, and counts what it leaves out', async () => {
  const children = lines(1000, (index) => `  db: ${index}${'x'.repeat(500)} ${index}-${index + 1} error=true`);
  const described = await describeTraces([await drawTrace(`web: GET 0-1000\n${children}`)]);
  expect(described.length).toBeLessThan(32);
  expect(Math.max(...described.map((line) => line.length))).toBeLessThan(170);
  expect(described).toContain('      99%    994µs  994 other operations');
  expect(described).toContain('    and 994 more failing spans');
});

it('picks the slowest and the failed from many traces', async () => {
  const data = Array.from({ length: 100 }, (_, index) =>
    drawJaegerTrace(`web: op${index} 0-${index + 1} error=${index === 0}`, { traceId: `a${index}` }),
  );
  const described = await describeTraces(await openTraces({ data }));
  const slowest = lines(19, (index) => `web: op${99 - index}`);
  expect(described.filter((line) => line.startsWith('web')).join('\n')).toBe(`${slowest}\nweb: op0`);
  expect(described.at(-1)).toContain('100 traces, 1 with errors. These are 20');
});

it('gives the tokens of a trace that has counts', async () => {
  const counts =
    'gen_ai.usage.input_tokens=1500 gen_ai.usage.output_tokens=40 gen_ai.usage.cache_read.input_tokens=300';
  const trace = await drawTrace(`bot: chat 0-100 ${counts}`);
  expect((await describeTraces([trace]))[3]).toBe('  1,540 tokens: 1,200 input, 300 cache read, 40 output');
});
