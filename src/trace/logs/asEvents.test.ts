import { expect, test } from 'vitest';
import { evaluateQuery } from '../../analysis/query/evaluate';
import { parseQuery } from '../../analysis/query/parse';
import { exportJaeger } from '../../formats/jaeger/exportJaeger';
import { withLogFile } from '../../formats/logs/testing/logFiles';
import { loggedOn } from '../../formats/logs/testing/otlpLogs';
import { exportOtlp } from '../../formats/otlp/exportOtlp';
import { eventCount } from '../readSpan';
import { drawTrace, openTrace } from '../testing/drawTrace';

const LOG = `{"level":50,"time":1790000000001,"msg":"declined","order":42,"trace_id":"$T","span_id":"$2"}
{"level":30,"time":1790000000002,"msg":"done","trace_id":"$T"}`;

const joined = async () => withLogFile(await drawTrace('web: GET 0-9000\n pay: charge 0-5000\n db: get 0-5'), LOG);

test.each(['level=error', 'message~decl', 'order>41', 'declined'])(
  'the query %s finds the span of a log',
  async (query) => {
    const matches = await evaluateQuery(await joined(), parseQuery(query));
    const same = await evaluateQuery(await joined(), parseQuery('service=pay'));
    expect(matches).toEqual(same);
  },
);

test.each([exportJaeger, exportOtlp])('%o writes logs as events, which the same log does not double', async (write) => {
  const trace = await joined();
  const exported = await openTrace([...write([trace])].join(''));
  const logsOf = (one) => [0, 1, 2].map((span) => loggedOn(one, span));
  expect(logsOf(exported)).toMatchObject(logsOf(trace));
  expect(eventCount(await withLogFile(exported, LOG))).toBe(2);
});
