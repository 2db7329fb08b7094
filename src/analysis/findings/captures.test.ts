import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nameOf } from '../../trace/table';
import { openTraces } from '../../trace/testing/drawTrace';
import { findingsOf } from './findings';

const ITEMS = /^N\+1: 30 serial queries from .* FROM items WHERE/;
const NOTES = /^N\+1: 30 serial queries from .* FROM notes WHERE/;
const RETRIES = /^2 retries of .*GET \/flaky/;
const SLOW_QUERY = /^\d+% of the critical path is in [\w-]+: SELECT .*(pause|pg_sleep)\(\?\) FROM orders[^×]*$/i;

/** What was planted in the programs that real instrumentation recorded, by route. */
const PLANTED = {
  '/nplus1': [ITEMS],
  '/nplus1-two': [ITEMS, NOTES],
  '/slow': [SLOW_QUERY],
  '/slow-among-fast': [SLOW_QUERY],
  '/retry': [RETRIES],
  '/retry-adapter': [RETRIES],
  '/http-loop': [/^12 serial calls from shop to pricing: GET \/price\/\{i\}/],
  '/all': [ITEMS, RETRIES, SLOW_QUERY],
  '/warm': [ITEMS, RETRIES],
  '/refused': [/GET \/x failed 3 times: .*ConnectException/],
  '/crash': [/SELECT nope FROM missing failed: /],
  '/clean': [],
};

test.for(['py-flask-grpc', 'py-flask-postgres', 'java-agent-http'])('finds what was planted in %s', async (name) => {
  const traces = await openTraces(readFileSync(new URL(`../../../e2e/captures/${name}.jsonl`, import.meta.url)));
  const requests = traces.filter(({ table }) => nameOf(table, 0).startsWith('GET /'));
  expect(requests.length).toBeGreaterThan(6);
  for (const trace of requests) {
    const planted = PLANTED[nameOf(trace.table, 0).slice('GET '.length)];
    const [headline, ...rest] = await findingsOf(trace);
    const warnings = rest.filter(({ severity }) => severity !== 'info');
    const titles = [headline, ...warnings].map(({ title }) => title);
    for (const pattern of planted) expect(titles).toContainEqual(expect.stringMatching(pattern));
    const loops = planted.filter((pattern) => pattern === ITEMS || pattern === NOTES);
    expect(rest.filter(({ kind }) => kind === 'n-plus-one')).toHaveLength(loops.length);
    if (planted.length === 0) expect(warnings).toEqual([]);
  }
});
