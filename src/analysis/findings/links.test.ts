import { expect, test } from 'vitest';
import { findIn, ofKind } from './testing/findIn';

const call = (end, served) => `frontend: GET 0-${end}
  frontend: GetCart 0-${end} span.kind=client
    cart: GetCart ${served} span.kind=server`;

test('books time between a client and its server to their link', async () => {
  const [headline, link, ...others] = await findIn(call(400, '300-390'));
  expect(headline.title).toBe('78% of the critical path is between frontend and cart (310ms): network or queueing');
  expect(link).toMatchObject({
    severity: 'warning',
    title: '310ms between frontend and cart: network or queueing',
    lines: [2],
  });
  expect(link.evidence[1]).toContain('300ms passed before it started and 10ms after it ended');
  expect(others).toEqual([]);
});

test('gives a short stall as context, unless the headline has it', async () => {
  expect(await ofKind('link', call(300, '90-290'))).toMatchObject([{ severity: 'info' }]);
  expect(await ofKind('link', call(120, '90-110'))).toEqual([]);
});

test.for([
  ['a clock that is behind', 'web: call 400-1400 span.kind=client\n  db: get 0-990 span.kind=server'],
  ['a clock that is ahead', 'web: call 0-1000 span.kind=client\n  db: get 600-1590 span.kind=server'],
  ['work around a call', 'web: GET 0-1000\n  web: load 0-1000\n    db: get 900-1000'],
  ['pauses between attempts', 'web: call 0-900 span.kind=client\n  db: get 1-9 error=true\n  db: get 890-899'],
])('does not take %s for the network', async ([, picture]) => expect(await ofKind('link', picture)).toEqual([]));
