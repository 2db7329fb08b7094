import { describe, expect, test, vi } from 'vitest';
import { sampleTraces } from '../../cli/samples/sampleTraces';
import { hasCorpus, readCase, readCorpus } from '../../formats/testing/corpus';
import { drawTrace, openTrace, openTraces, spanIdOfLine } from '../../trace/testing/drawTrace';
import { findingsOf, reportOf } from './findings';
import { drawInMillis, findIn, kindsIn, lines } from './testing/findIn';

const titlesOf = async (trace) => (await findingsOf(trace)).map(({ title }) => title);

describe('missing spans', () => {
  const without = (line, picture) => {
    const drawn = drawInMillis(picture);
    return { ...drawn, spans: drawn.spans.toSpliced(line - 1, 1) };
  };

  test('are told by the spans that lost their parent', async () => {
    const [, finding] = await findIn(without(2, 'web: GET 0-9\n  web: lost 1-8\n    db: a 2-3\n    db: b 4-5'));
    expect(finding).toMatchObject({ title: 'Missing spans: no parent for 2 spans', lines: [3, 4] });
    expect(finding.evidence[0]).toBe(`db: a names the parent ${spanIdOfLine(2)}, which is not in the trace.`);
  });

  test('may be only the caller of the top span', async () => {
    const [, { title }] = await findIn(without(1, 'browser: click 0-9\n  web: GET 1-8\n    db: a 2-3'));
    expect(title).toBe('Missing spans: the top span has a parent that is not in the trace');
  });

  test('are not a second root, or a parent ID of zero', async () => {
    expect(await kindsIn('web: a 0-9\nweb: b 0-9')).toEqual([]);
    expect(await kindsIn(JSON.parse(readCase('zero-parent.json')))).toEqual([]);
  });
});

test('ranks the critical path first, and the rest by severity and then by time', async () => {
  const findings = await findIn(`web: GET 10-1000 error=true
${lines(6, (at) => `  db: get ${10 + at * 20}-${30 + at * 20}`)}
  web: call 900-950 span.kind=client
    ads: serve 880-910 span.kind=server
  pay: charge 999-1000 error=true`);
  expect(findings.map(({ id }) => id)).toEqual(['critical-path', 'errors', 'gap', 'serial-calls', 'clock-skew']);
});

test('tells exactly the stories of the samples, and nothing about the clean ones', async () => {
  const tally = {};
  for (const trace of await openTraces({ data: sampleTraces(1_790_000_000_000) })) {
    const kinds = (await findingsOf(trace))
      .map(({ kind }) => kind)
      .filter((kind) => kind !== 'completion')
      .join(' ');
    tally[kinds] = (tally[kinds] ?? 0) + 1;
  }
  // From the traffic in sampleTraces: order histories, gateway hiccups, gateway outages, and timeouts or no stock.
  expect(tally).toEqual({
    'critical-path': expect.any(Number),
    'critical-path n-plus-one': 20,
    'critical-path retries errors': 7,
    'critical-path errors retries': 3,
    'critical-path errors': 3 + 3,
  });
});

describe.skipIf(!hasCorpus)('public traces', () => {
  test('HotROD has its 13 serial calls, three of them retried', async () => {
    expect(await titlesOf(await openTrace(readCorpus('otlp/hotrod-n-plus-one.json')))).toEqual([
      '87% of the critical path is in frontend: GET /dispatch (1.47s), outside its children',
      '1.3s gap with no child span in frontend: GET /dispatch',
      '13 serial calls from driver to redis-manual: GetDriver (192ms)',
      '3 retries of redis-manual: GetDriver (88.2ms lost)',
      'redis-manual: GetDriver failed 3 times: redis timeout',
    ]);
  });

  test.for([
    [
      'genai/kagent-helm-jaeger.json',
      '99% of the critical path is in helm_agent → api.openai.com: POST /v1/chat/completions ×2 (18s)',
    ],
    [
      'genai/kagent-k8s-jaeger.json',
      '97% of the critical path is in k8s_agent → api.openai.com: POST /v1/chat/completions (2.09s)',
    ],
    [
      'zipkin/messaging-kafka.json',
      'The root ended in 26µs; finished after 649ms, of which 471ms in servicea: on-message ×3',
    ],
    [
      'zipkin/smartthings-mobile-web-install.json',
      'Replied in 36.7ms; finished after 5m 6s, of which 4m 53s waiting between spans, in 32 waits',
    ],
  ])('%s has the right headline', async ([file, title]) => {
    expect((await titlesOf(await openTrace(readCorpus(file))))[0]).toBe(title);
  });

  test.for([
    ['zipkin/clock-skew.json', ['clock-skew']],
    ['zipkin/yelp.json', []],
    ['otlp/tempo-istio-bookinfo.json', []],
    ['jaeger/deathstarbench-social-network-search.json', []],
    ['genai/openllmetry-network-inventory-jaeger.json', []],
  ])('%s has %j', async ([file, kinds]) => {
    for (const trace of await openTraces(readCorpus(file))) {
      expect((await findingsOf(trace)).map(({ kind }) => kind)).toEqual(['critical-path', ...kinds]);
    }
  });
});

describe('a large trace', () => {
  const COUNT = 100_000;
  const traceOf = (spanAt) => {
    const spans = Array.from({ length: COUNT }, (_, at) => {
      const { parent, start, duration, failed } = spanAt(at);
      return {
        spanID: spanIdOfLine(at + 1),
        operationName: 'op',
        references: at > 0 ? [{ spanID: spanIdOfLine(parent + 1) }] : [],
        startTime: 1 + start,
        duration,
        tags: [{ key: failed ? 'error' : 'db.system', value: failed || 'sql' }],
        processID: 'p',
      };
    });
    return openTrace({ traceID: 'a1', spans, processes: { p: { serviceName: 'db' } } });
  };

  test('may be wide, and is reported in brief', async () => {
    const trace = await traceOf((at) => ({ parent: 0, start: at * 10, duration: at === 0 ? COUNT * 10 : 10 }));
    const report = reportOf(trace.table, (await findingsOf(trace))[1]);
    expect(report).toMatchObject({ title: 'N+1: 99,999 serial queries from db: op (1s)', spanCount: COUNT - 1 });
    expect([report.spanIds.length, report.spanIds[0]]).toEqual([50, spanIdOfLine(2)]);
  });

  test('may be deep', async () => {
    const trace = await traceOf((at) => ({ parent: at - 1, start: at, duration: 2 * (COUNT - at), failed: true }));
    const [, { spans, evidence }] = await findingsOf(trace);
    expect([[...spans], evidence[1]]).toEqual([[COUNT - 1], expect.stringContaining('99,999 levels')]);
  });
});

test('can be canceled, and reports progress that never goes back', async () => {
  const trace = await drawTrace('web: GET 0-9');
  await expect(findingsOf(trace, () => Promise.reject(new Error('cancelled')))).rejects.toThrow('cancelled');
  const pace = vi.fn();
  expect(await findingsOf(trace, pace)).toHaveLength(1);
  const shares = pace.mock.calls.map(([done, total]) => done / total);
  expect(shares).toEqual(shares.toSorted());
  expect(shares.at(-1)).toBeGreaterThan(0.5);
});
