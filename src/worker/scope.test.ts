import { expect, test } from 'vitest';
import { drawShop } from '../analysis/query/testing/shop';
import { openTrace } from '../trace/testing/drawTrace';
import { createJob } from './job';
import { openTraces } from './openTraces';
import { scopeOf } from './scope';

openTraces.set(1, await openTrace(drawShop()));
const job = createJob(new AbortController().signal, () => undefined);
const scope = (request) => scopeOf({ handle: 1, q: '', svcFilter: '', root: -1, ...request }, job);

const WITHOUT_PAYMENT = 'cd63.17';

test.for([
  [{}, null],
  [{ q: 'duration>5' }, null],
  [{ svcFilter: '0000.1' }, null],
  [{ svcFilter: WITHOUT_PAYMENT }, '11111001'],
  [{ q: 'kind=client' }, '21210210'],
  [{ q: 'kind=client', svcFilter: WITHOUT_PAYMENT }, '21210000'],
])('%j', async ([request, matches]) => expect((await scope(request)).matches?.join('') ?? null).toBe(matches));

test('keeps the last filter, whatever the focus', async () => {
  const { matches } = await scope({ q: 'cart' });
  const focused = await scope({ q: 'cart', root: 2 });
  expect([focused.root, focused.matches === matches]).toEqual([2, true]);
});
