import { expect, test } from 'vitest';
import { findSpans } from '../../analysis/search/find';
import { unpaced } from '../../analysis/common/pacing';
import { drawJaegerTrace, drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { describeTrace } from '../../worker/resultRows';
import { findTextOf } from './highlight';

const PICTURE = `
  web: GET /cart 0-9000 status=200
    cart: load all 1000-3000 cache=miss
    cart: load all 4000-5000 cache=hit otel.status_code=ERROR
      db: SELECT 4100-4600`;

async function highlighted(trace, filters, { withSpans = true } = {}) {
  const query = { service: 'web', start: 0, end: 1, limit: 1, ...filters };
  const row = await describeTrace(trace, query, unpaced);
  return [...(await findSpans(trace, findTextOf(withSpans ? row : { ...row, details: undefined }, query)))];
}

test.each([
  [{}, []],
  [{ service: 'cart' }, [1, 2]],
  [{ service: 'cart', operation: 'load all', minDuration: '2ms' }, [1]],
  [{ service: '', tags: { error: 'true' } }, [2]],
  [{ tags: { status: '200', cache: 'hit' } }, [0, 2]],
])('%j highlights spans %j', async (filters, spans) => {
  expect(await highlighted(await drawTrace(PICTURE), filters)).toEqual(spans);
});

test.each(['two words', 'say "hi" there', 'a"b'])('finds the value %s without the spans at hand', async (value) => {
  const object = drawJaegerTrace(PICTURE);
  object.spans[3].tags.push({ key: '-q', type: 'string', value });
  expect(await highlighted(await openTrace(object), { tags: { '-q': value } }, { withSpans: false })).toEqual([3]);
});

test('highlights all of very many matches', async () => {
  const trace = await drawTrace(`web: GET / 0-900\n${'  db: SELECT one 1-2\n'.repeat(200)}`);
  expect(await highlighted(trace, { service: 'db', operation: 'SELECT one' })).toHaveLength(200);
});

test('gives each service its self time', async () => {
  const { details } = await describeTrace(await drawTrace(PICTURE), undefined, unpaced);
  expect(details.serviceTimes).toEqual([
    { name: 'web', time: 6e6 },
    { name: 'cart', time: 2.5e6 },
    { name: 'db', time: 0.5e6 },
  ]);
});
