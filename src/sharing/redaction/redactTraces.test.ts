import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { completionPathOf, criticalPathOf } from '../../analysis/criticalPath/cachedPath';
import { hasCorpus, manifest, readCorpus } from '../../formats/testing/corpus';
import { valuesOf } from '../../formats/testing/reading';
import { overviewOf } from '../../trace/overview';
import { readSpan } from '../../trace/readSpan';
import { drawJaegerTrace, openTraces, spanIdOfLine } from '../../trace/testing/drawTrace';
import { EXPORT_FORMATS } from '../exportFormats';
import { shareOf, textOf } from '../testing/exported';

const redaction = { replacesNames: false, seed: 0 };
const masked = (text) => String(text).replace(/redacted-[a-z]+\d*/g, '█');

/** One span with that name and those attributes. */
function traceWith(attributes, name = 'work') {
  const trace = drawJaegerTrace('checkout: work 0-100');
  const tags = Object.entries(attributes).map(([key, value]) => ({ key, type: 'string', value }));
  Object.assign(trace.spans[0], { operationName: name, tags });
  return openTraces(trace);
}

async function redactedSpan(attributes, name?, options = redaction) {
  const { traces } = await shareOf(await traceWith(attributes, name), { redaction: options });
  return readSpan(traces[0], 0);
}

test.for([
  ['http.response.status_code', '503', '503'],
  ['http.response.status_code', 'ann', '█'],
  ['db.system', 'postgresql', 'postgresql'],
  ['http.route', '/users/{id}/cart', '/users/{id}/cart'],
  ['url.full', 'https://ann:pw@shop.example.com:8443/users/17?token=x#y', 'https://█:8443/users/█?█#█'],
  [
    'db.statement',
    "SELECT id FROM users WHERE email = 'a@b.c' LIMIT 5",
    'SELECT id FROM users WHERE email = ? LIMIT ?',
  ],
  ['db.statement', 'DELETE FROM items WHERE id = %(param_1)s', 'DELETE FROM items WHERE id = ?'],
  ['db.statement', 'SET cart:17 apples', 'SET cart:? ?'],
  ['db.statement', '{"find":"users","filter":{"email":"a@b.c"}}', '{"find":"?","filter":{"email":"?"}}'],
  ['gen_ai.request.model', 'gpt-4o-mini', 'gpt-4o-mini'],
  ['gen_ai.request.model', 'ft:gpt-4o:acme:x1', '█'],
  ['exception.type', 'asyncio.exceptions.CancelledError', 'asyncio.exceptions.CancelledError'],
  ['exception.message', 'no such user', '█'],
])('%s = %s leaves as %s', async ([key, value, expected]) => {
  expect(masked(valuesOf((await redactedSpan({ [key]: value })).attributes)[key])).toBe(expected);
});

test.for([
  ['GET /users/17/cart?coupon=x', 'GET /users/█/cart?█'],
  ['shop.Cart/AddItem', 'shop.Cart/AddItem'],
  ['send mail to ann@example.com', 'send mail to █'],
])('the name %s leaves as %s', async ([name, expected]) => {
  expect(masked((await redactedSpan({}, name)).name)).toBe(expected);
});

test("a span's attributes confirm a tool in its name, but not a file", async () => {
  expect((await redactedSpan({ 'gen_ai.tool.name': 'zorp' }, 'execute_tool zorp')).name).toBe('execute_tool zorp');
  const { name } = await redactedSpan({ 'db.name': '/home/ann/shop.db' }, 'query /home/ann/shop.db');
  expect(masked(name)).toBe('query /home/█/█');
});

test('names of services and spans are replaced on request', async () => {
  const span = await redactedSpan({ 'http.route': '/cart' }, 'GET /cart', { ...redaction, replacesNames: true });
  expect([span.service, span.name, span.attributes[0].value].map(masked)).toEqual(['█', '█', '/█']);
});

test('equal values get one placeholder, which does not depend on the value', async () => {
  const of = async (first, second) =>
    Object.values(valuesOf((await redactedSpan({ user: first, owner: second, author: first })).attributes));
  const [user, owner, author] = await of('ann', 'bob');
  expect(author).toBe(user);
  expect(owner).not.toBe(user);
  expect(await of('carol', 'ann')).toEqual([user, owner, author]);
});

test('a note stays, but for what it quotes from the trace and what looks private', async () => {
  const traces = await traceWith({ message: 'Please look at the order of Ann Lee, 4417' });
  const note = 'Please look at INC-2041: Ann’s order 4417 took 350 ms in checkout. Ask bob@example.com.';
  expect(masked((await shareOf(traces, { redaction, note })).note)).toBe(
    'Please look at INC-2041: █ order █ took 350 ms in checkout. Ask █.',
  );
  const unnamed = await shareOf(traces, { redaction: { ...redaction, replacesNames: true }, note: 'in checkout' });
  expect(masked(unnamed.note)).toBe('in █');
});

test('a view keeps its choices and loses its text', async () => {
  const kept = {
    view: 'flame',
    span: spanIdOfLine(1),
    range: '10-50.5',
    flameSort: '-self',
    log: `2@${spanIdOfLine(1)}`,
  };
  const params = { ...kept, q: 'user=ann', uiFind: 'ann', color: 'attribute:ann' };
  expect((await shareOf(await traceWith({}), { redaction, view: { params } })).view.params).toEqual(kept);
});

function shapeOf({ table }) {
  const { spans, roots, errors, duration } = overviewOf(table);
  const columns = [table.parent, table.start, table.duration, table.kind];
  return { spans, roots, errors, duration, columns, paths: [criticalPathOf(table), completionPathOf(table)] };
}

const inFolder = (folder) =>
  readdirSync(folder)
    .filter((file) => file !== 'cases.json')
    .map((file) => ({ file, read: () => readFileSync(`${folder}/${file}`) }));

describe('structure, times, errors and the critical path stay', () => {
  const corpus = hasCorpus ? manifest.map(({ file }) => ({ file, read: () => readCorpus(file) })) : [];
  test.for([...inFolder('e2e/captures'), ...inFolder('e2e/cases/waiting'), ...corpus])('in $file', async ({ read }) => {
    const traces = await openTraces(read());
    for (const replacesNames of [false, true]) {
      const share = await shareOf(traces, { redaction: { replacesNames, seed: 7 } });
      for (const format of Object.keys(EXPORT_FORMATS)) {
        expect((await openTraces(await textOf(share, format))).map(shapeOf), format).toEqual(traces.map(shapeOf));
      }
    }
  });
});
