import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawJaegerTrace, EPOCH_US, spanIdOfLine, TRACE_ID } from '../../trace/testing/drawTrace';
import { clip, sizeOf } from './size';
import { connectTo, DEFAULTS } from './testing/connect';

const trace_id = TRACE_ID;
const ROOT = spanIdOfLine(1);

/** A server whose every reply is checked for size. */
async function serve(trace, options = {}) {
  const { maxReplyBytes } = { ...DEFAULTS, ...options };
  const server = await connectTo([trace, drawJaegerTrace('web: GET 0-1', { traceId: 'a' })], {
    uiUrl: new URL('http://ui.test'),
    ...options,
  });
  return async (name, input = {}) => {
    const reply = await server.call(name, { ...(/trace_|path|details/.test(name) && { trace_id }), ...input });
    expect(sizeOf(reply)).toBeLessThanOrEqual(maxReplyBytes);
    return reply;
  };
}

async function allPages(ask, nextOf = (reply) => reply.next_offset) {
  const pages = [await ask(0)];
  while (nextOf(pages.at(-1)) !== undefined) pages.push(await ask(nextOf(pages.at(-1))));
  return pages;
}

const sequential = (count, lineOf = (at) => `db: query ${at * 10}-${at * 10 + 5}`) =>
  drawJaegerTrace(
    [`web: GET 0-${count * 10}`, ...Array.from({ length: count }, (_, at) => ` ${lineOf(at)}`)].join('\n'),
  );

const text = (key, value) => ({ key, type: 'string', value });

describe('many spans', () => {
  test('of 100,000 children, the longest and the failed are shown', async () => {
    const odd = { 70_000: 'db: slow 700000-700009', 90_000: 'db: broken 900000-900001 error=true' };
    const call = await serve(sequential(100_000, (at) => odd[at] ?? `db: query ${at * 10}-${at * 10 + 5}`));
    const { root, notes } = await call('get_trace_topology', { depth: 0 });
    expect(root.children.map((child) => child.span_name).slice(-2)).toEqual(['slow', 'broken']);
    expect(root.children.length + root.omitted_children).toBe(100_000);
    expect(notes[0]).toMatch(/of 100,001 spans.*offset=0/);

    const { path, by_operation, omitted_sections, critical_path_duration_ms } = await call('get_critical_path');
    expect(path.map((section) => section.span_name)).toContain('slow');
    expect(path.length + omitted_sections).toBe(200_000);
    expect(critical_path_duration_ms).toBe(1000);
    const repeated = (await call('get_trace_findings')).findings.find(({ span_count }) => span_count > 50_000);
    expect(repeated.span_ids).toHaveLength(5);
    const more = await call('get_trace_findings', { finding_id: repeated.id, offset: 5 });
    expect(more.findings[0].span_ids).toHaveLength(more.next_offset - 5);
    expect(more.findings[0].span_ids).not.toContain(repeated.span_ids[4]);
    expect(by_operation[1]).toEqual({
      service: 'db',
      span_name: 'query',
      place: 'db: query ×99,998',
      self_time_ms: 499.99,
      section_count: 99_998,
    });
  });

  test('a chain of 100,000 is shown in stages, and its failure from where it began', async () => {
    const chain = sequential(99_999, () => 'db: step 0-50 error=true');
    chain.spans.slice(1).forEach((span, at) => (span.references[0].spanID = spanIdOfLine(at + 1)));
    const call = await serve(chain);
    const deepest = (node) => (node.children.length > 0 ? deepest(node.children[0]) : node);
    const end = deepest((await call('get_trace_topology', { depth: 0 })).root);
    expect(end).toMatchObject({ span_id: spanIdOfLine(50), omitted_children: 1, errors_below: true });
    expect(deepest((await call('get_trace_topology', { depth: 0, span_id: end.span_id })).root).span_id).toBe(
      spanIdOfLine(99),
    );
    const errors = await call('get_trace_errors');
    expect(errors).toMatchObject({ error_count: 99_999, next_offset: 20 });
    expect(errors.spans.at(-1)).toMatchObject({ span_id: spanIdOfLine(100_000), is_origin: true });
    await call('get_critical_path');
  });

  test('paging reaches every child, root, section and failure once', async () => {
    const wide = sequential(600, (at) => `db: query ${at * 10}-${at * 10 + 5} error=${at % 10 === 0}`);
    for (const span of wide.spans.slice(301)) span.references[0].spanID = 'dead';
    const call = await serve(wide);
    const idsIn = async (name, input, listOf) =>
      (await allPages((offset) => call(name, { ...input, offset }))).flatMap(listOf).map((one) => one.span_id);
    const ids = wide.spans.map((span) => span.spanID);
    expect(await idsIn('get_trace_topology', { span_id: ROOT }, (page) => page.root.children)).toEqual(
      ids.slice(1, 301),
    );
    expect(await idsIn('get_trace_topology', {}, (page) => page.other_roots)).toEqual(ids.slice(301));
    expect(await idsIn('get_critical_path', {}, (page) => page.path)).toEqual(
      ids.slice(1, 301).flatMap((id) => [id, ROOT]),
    );
    expect((await idsIn('get_trace_errors', {}, (page) => page.spans)).sort()).toEqual(
      ids.filter((_, at) => at % 10 === 1),
    );
  });
});

describe('large spans', () => {
  test('a 5 MB value is cut, leaves the others whole, and can be read in pieces', async () => {
    const trace = sequential(1, () => 'db: query 0-5 small=yes');
    const body = '"é😀\n0123456789'.repeat(350_000);
    trace.spans[1].tags.push(text('body', body), text('sql', 'x'.repeat(3000)));
    const call = await serve(trace);
    const span_ids = [spanIdOfLine(2)];
    const { spans, notes } = await call('get_span_details', { span_ids });
    expect(spans[0].attributes).toEqual({
      small: 'yes',
      sql: 'x'.repeat(3000),
      body: expect.stringMatching(/…\[cut from 5,250,000 chars\]$/),
    });
    expect(notes[0]).toContain('key set to');

    const first = await call('get_span_details', { span_ids, key: 'body' });
    const second = await call('get_span_details', { span_ids, key: 'body', offset: first.next_offset });
    expect(first.value.text + second.value.text).toBe(body.slice(0, second.next_offset));
    const last = await call('get_span_details', { span_ids, key: 'body', offset: body.length - 4 });
    expect([last.value.text, last.next_offset]).toEqual(['6789', undefined]);
  });

  test('events are paged through', async () => {
    const trace = sequential(0);
    const names = Array.from({ length: 3000 }, (_, at) => `event ${at}`);
    trace.spans[0].logs = names.map((name, at) => ({ timestamp: EPOCH_US + at, fields: [text('event', name)] }));
    const call = await serve(trace);
    const ask = async (offset) => (await call('get_span_details', { span_ids: [ROOT], offset })).spans[0];
    const pages = await allPages(ask);
    expect(pages[0].omitted).toEqual({ events: 3000 - pages[0].events.length });
    expect(pages.flatMap(({ events }) => events.map(({ name }) => name))).toEqual(names);
  });

  test.each([8000, 40_000])('every reply fits in %i bytes when every text is long', async (maxReplyBytes) => {
    const long = (at) => `${at}${'\u0001😀'.repeat(2000)}`;
    const trace = sequential(40, (at) => `s${at}: query ${at * 10}-${at * 10 + 5} error=true`);
    for (const [at, span] of trace.spans.entries()) {
      const pairs = Array.from({ length: 5 }, (_, key) => text(long(key), long(at)));
      span.operationName = long(at);
      span.tags.push(...pairs, text('otel.status_description', long(at)));
      span.logs = [{ timestamp: EPOCH_US, fields: pairs }];
      span.warnings = [long(at)];
      trace.processes[span.processID] = { serviceName: long(at), tags: pairs };
    }
    trace.warnings = [long(1), long(2), long(3)];
    const call = await serve(trace, { maxReplyBytes });
    for (const name of ['get_services', 'get_service_dependencies', 'get_trace_topology', 'get_critical_path']) {
      await call(name);
    }
    await call('get_trace_errors');
    await call('get_trace_findings');
    await call('compare_traces', { trace_id_a: 'a', trace_id_b: trace_id });
    await call('search_traces', { service_name: long(0) });
    await call('get_span_names', { service_name: long(0) });
    const { spans } = await call('get_span_details', { span_ids: trace.spans.slice(0, 20).map((span) => span.spanID) });
    expect(spans).toHaveLength(maxReplyBytes === 8000 ? 3 : 20);
  });
});

test('a cut text is a start of the text, within its bytes and on a whole character', () => {
  const property = fc.property(
    fc.string({ unit: 'binary', maxLength: 80 }),
    fc.integer({ min: 8, max: 100 }),
    (whole, bytes) => {
      const [kept] = clip(whole, bytes).split('…[cut from');
      expect(whole.startsWith(kept) && kept.isWellFormed()).toBe(true);
      expect(sizeOf(kept) - 2).toBeLessThanOrEqual(bytes);
      expect(kept === whole).toBe(sizeOf(whole) - 2 <= bytes);
    },
  );
  fc.assert(property, { seed: 8 });
});
