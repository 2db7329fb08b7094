import fc from 'fast-check';
import { expect, test } from 'vitest';
import { otlpLog, pairs, withOtlpLogs } from '../../formats/logs/testing/otlpLogs';
import { runs } from '../../formats/testing/arbitraries';
import { findingsOf } from '../../analysis/findings/findings';
import { overviewOf } from '../../trace/overview';
import { EPOCH_US, openTraces, spanIdOfLine, TRACE_ID } from '../../trace/testing/drawTrace';
import { EXPORT_FORMATS } from '../exportFormats';
import { shareOf, textOf, unpacked } from '../testing/exported';
import { traceMarkdown } from '../traceMarkdown';
import { ALLOWED_KEYS } from './attributes';

const drawn = (alphabet, length) =>
  fc.noBias(fc.string({ unit: fc.constantFrom(...alphabet), minLength: length, maxLength: length }));
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** `core` is what must not be found, and `text` is how it is planted. */
const secret = fc.oneof(
  drawn(LETTERS, 10).map((core) => ({ core, text: core })),
  drawn(LETTERS, 10).map((core) => ({ core, text: core[0].toUpperCase() + core.slice(1) })),
  drawn(LETTERS, 10).map((core) => ({ core, text: `${core}@example.com` })),
  drawn(`${LETTERS}${LETTERS.toUpperCase()}0123456789`, 20).map((core) => ({ core, text: `sk_live_${core}` })),
  drawn('123456789', 15).map((core) => ({ core, text: core })),
  drawn('123456789abcdef', 12).map((core) => ({ core, text: `550e8400-e29b-41d4-a716-${core}` })),
  drawn('абвгдежз秘密情報', 8).map((core) => ({ core, text: core })),
);

const QUERIES = [
  (s) => `SELECT * FROM users WHERE name = '${s}'`,
  (s) => `SELECT * FROM users WHERE name = "${s}" /* ${s} */ -- ${s}`,
  (s) => `SELECT * FROM users WHERE id = ${s} OR id IN (${s}, '${s}')`,
  (s) => `INSERT INTO users VALUES ('it''s ${s}', "${s}", $$${s}$$, E'a\\' ${s}')`,
  (s) => `UPDATE users SET name = 'O'Brien ${s}' WHERE key = 'cut ${s}`,
];

const URLS = [
  (s) => `https://ann:${s}@${s}.example.com:8443/users/${s}/cart?token=${s}&${s}#${s}`,
  (s) => `/users/${s};key=${s}?q=${s}`,
];

const VALUES = [
  (s) => s,
  (s) => `my password is ${s}`,
  (s) => JSON.stringify({ filter: { [s]: [s] } }),
  (s) => `SET session:${s} ${s}`,
  (s) => `AUTH ${s}`,
  ...QUERIES,
  ...URLS,
];

/** The first word of a name stays unless names are replaced, so here the secret is an argument. */
const NAMES = [
  (s) => `process order ${s}`,
  (s) => `getUser(${s})`,
  (s) => `search "${s}"`,
  (s) => `load id=${s}`,
  ...QUERIES,
  ...URLS.map((url) => (s) => `GET ${url(s)}`),
];

const VIEW_PARAMS = 'q uiFind svcFilter logText color group span focus log closed range view spansSort levels';

function otlpFile(s, value, name, service) {
  const attributes = [
    ...pairs(Object.fromEntries(ALLOWED_KEYS.map((key) => [key, value]))),
    ...pairs({ custom: value, [s]: 1, [`app.${s}.id`]: 'x', list: [s], map: { [s]: s } }),
    { key: 'bytes', value: { bytesValue: s } },
    ...(/^\d+$/.test(s) ? ['n', ...ALLOWED_KEYS].map((key) => ({ key, value: { intValue: s } })) : []),
  ];
  const time = (us) => `${EPOCH_US + us}000`;
  const span = {
    traceId: TRACE_ID,
    spanId: spanIdOfLine(1),
    traceState: `vendor=${s}`,
    name,
    startTimeUnixNano: time(0),
    endTimeUnixNano: time(100),
    attributes,
    status: { code: 2, message: value },
    events: [{ name: value, timeUnixNano: time(5), attributes }],
    links: [{ traceId: 'ab'.repeat(16), spanId: 'cd'.repeat(8), traceState: `vendor=${s}`, attributes }],
  };
  const resource = { attributes: [...pairs({ 'service.name': service }), ...attributes.filter(isNotService)] };
  const scopeSpans = [{ scope: { name: value, version: value, attributes }, schemaUrl: value, spans: [span] }];
  return { resourceSpans: [{ resource, schemaUrl: value, scopeSpans }] };
}

const isNotService = ({ key }) => key !== 'service.name';

function jaegerFile(s, value, name, service) {
  const tags = [{ key: 'note', type: 'string', value }];
  const span = {
    traceID: TRACE_ID,
    spanID: `span of ${s}`,
    operationName: name,
    references: [
      { refType: 'CHILD_OF', traceID: TRACE_ID, spanID: spanIdOfLine(1) },
      { refType: 'FOLLOWS_FROM', traceID: `trace of ${s}`, spanID: `link of ${s}` },
    ],
    startTime: EPOCH_US + 10,
    duration: 20,
    tags,
    logs: [{ timestamp: EPOCH_US + 12, fields: tags }],
    processID: s,
    warnings: [value],
    [s]: s,
  };
  return {
    data: [{ traceID: TRACE_ID, spans: [span], processes: { [s]: { serviceName: service, tags } }, warnings: [value] }],
  };
}

async function everyOutput(share) {
  const files = await Promise.all(Object.keys(EXPORT_FORMATS).map((format) => textOf(share, format)));
  const [trace] = share.traces;
  const markdown = traceMarkdown(overviewOf(trace.table), await findingsOf(trace), { note: share.note });
  return [...files.map(unpacked), markdown].map((text) => text.toLowerCase());
}

function around(core, text) {
  const at = text.indexOf(core);
  return at < 0 ? '' : text.slice(Math.max(0, at - 120), at + 40);
}

async function plant(s, value, name, service, quoted) {
  const fields = [s, value, name, service];
  const [recorded] = await openTraces(otlpFile(...fields), jaegerFile(...fields));
  const logged = { attributes: { user: value, [s]: s }, severityText: s, eventName: s };
  const trace = await withOtlpLogs(recorded, [otlpLog(1, 7, value, logged), otlpLog(0, 8, { [s]: s }, logged)]);
  const params = { ...Object.fromEntries(VIEW_PARAMS.split(' ').map((param) => [param, s])), [s]: '1' };
  const view = { params: { ...params, span: `span of ${s}` } };
  return { trace, note: `Why is ${s}'s call of ${quoted} slow? See ${value}.`, view };
}

// Names get a secret of their own: a word that is both in a span's name and in its route or table is taken for a name.
test('secrets that are planted in every field are in no redacted export', async () => {
  const planting = [secret, secret, fc.constantFrom(...VALUES), fc.constantFrom(...NAMES), fc.boolean()];
  const property = fc.asyncProperty(...planting, async (ofValues, ofNames, inValue, inName, replacesNames) => {
    const [s, n] = [ofValues.text, ofNames.text];
    const [name, service] = replacesNames ? [`${n} ${inName(n)}`, n] : [inName(n), 'web'];
    const { trace, ...about } = await plant(s, inValue(s), name, service, n);
    const recorded = await everyOutput(await shareOf([trace], about));
    const redacted = await everyOutput(await shareOf([trace], { ...about, redaction: { replacesNames, seed: 1 } }));
    for (const core of [ofValues.core.toLowerCase(), ofNames.core.toLowerCase()]) {
      for (const text of recorded) expect(text).toContain(core);
      for (const text of redacted) expect(around(core, text)).toBe('');
    }
  });
  await fc.assert(property, { ...runs(120), endOnFailure: true });
}, 600_000);
