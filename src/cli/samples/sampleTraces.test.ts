import { describe, expect, it } from 'vitest';
import { criticalTime, findCriticalPath } from '../../analysis/criticalPath/criticalPath';
import { diagnose } from '../../analysis/diagnosis/diagnose';
import { Digests } from '../../analysis/diagnosis/digests';
import { proposeSplit } from '../../analysis/diagnosis/moment';
import { splitDigests } from '../../analysis/diagnosis/split';
import { ODDITIES } from '../../trace/oddities';
import { labelOf } from '../../trace/table';
import { openTraces } from '../../trace/testing/drawTrace';
import { sampleRuns } from './sampleRuns';
import { INCIDENT_US, sampleTraces } from './sampleTraces';

const NOW = Date.UTC(2026, 5, 1, 12);
const traces = sampleTraces(NOW);
const spans = traces.flatMap((trace) => trace.spans);

const tagOf = (span, key) => span.tags.find((tag) => tag.key === key)?.value;
const named = (name) => traces.filter((trace) => trace.spans[0].operationName === name);

describe('the samples', () => {
  it('differ from one run to the next only in their times', () => {
    const later = sampleTraces(NOW + 5000);
    const earlierBy = (micros) => (key, value) => (['startTime', 'timestamp'].includes(key) ? value - micros : value);
    expect(JSON.stringify(later, earlierBy(5e6))).toBe(JSON.stringify(traces));
  });

  it('are a few hundred traces of eight services, with many for each endpoint', () => {
    expect(new Set(traces.map((trace) => trace.traceID)).size).toBe(traces.length);
    expect(traces.length).toBeGreaterThan(300);
    const services = traces.flatMap((trace) => Object.values(trace.processes).map((process) => process.serviceName));
    expect(new Set(services).size).toBe(8);
    for (const trace of traces) expect(named(trace.spans[0].operationName).length).toBeGreaterThan(10);
  });

  it('lie within the last hour, oldest first', () => {
    const starts = traces.map((trace) => trace.spans[0].startTime);
    expect(starts).toEqual(starts.toSorted((a, b) => a - b));
    expect(starts[0]).toBeGreaterThan((NOW - 3_600_000) * 1000);
    expect(Math.max(...spans.map((span) => span.startTime + span.duration))).toBeLessThan(NOW * 1000);
  });

  it('are all marked as samples', () => {
    for (const { tags } of traces.flatMap((trace) => Object.values(trace.processes))) {
      expect(tags).toContainEqual({ key: 'spoor.sample', type: 'bool', value: true });
    }
  });

  it('have nothing odd, and their links to other traces all resolve', async () => {
    const odd = ODDITIES.reduce((flags, { flag }) => flags | flag, 0);
    for (const { table } of await openTraces({ data: traces })) {
      expect(table.flags.filter((flags) => flags & odd)).toHaveLength(0);
      expect(table.subtreeEnd[0]).toBe(table.count);
    }
    const known = new Set(spans.map((span) => span.traceID + span.spanID));
    const links = spans.flatMap((span) => span.references.filter(({ traceID }) => traceID !== span.traceID));
    expect(links.length).toBeGreaterThan(0);
    expect(links.filter(({ traceID, spanID }) => !known.has(traceID + spanID))).toEqual([]);
  });

  it('have slow checkouts that one promotion code sets apart, waiting on one statement', async () => {
    const checkouts = named('POST /checkout').sort((a, b) => b.spans[0].duration - a.spans[0].duration);
    const codes = checkouts.map((trace) => tagOf(trace.spans[0], 'promo.code'));
    expect(codes.slice(0, 10)).toEqual(Array(10).fill('FLASH50'));
    expect(codes.slice(10)).not.toContain('FLASH50');
    for (const { table } of await openTraces({ data: checkouts.slice(0, 10) })) {
      const path = findCriticalPath(table);
      const culprit = table.parent.findIndex((_, span) => criticalTime(path, span) > table.traceDuration / 2);
      expect(labelOf(table, culprit)).toBe('checkout: UPDATE promotions');
    }
  });

  it('have retries that succeed, and failures that reach the root', () => {
    const retried = traces.filter((trace) => trace.spans.some((span) => tagOf(span, 'http.request.resend_count')));
    const outcomes = retried.map(({ spans: [root] }) => [
      tagOf(root, 'http.response.status_code'),
      tagOf(root, 'error'),
    ]);
    expect(new Set(outcomes.map(String))).toEqual(new Set(['200,', '502,true']));
  });

  it('have an incident, which the diagnosis finds with its moment, its release and nothing else', async () => {
    const source = new Digests();
    for (const trace of await openTraces({ data: [...traces, ...sampleRuns(NOW)] })) await source.add(trace);
    const split = (await proposeSplit(source, source.all))!;
    expect(split.by === 'moment' && Math.abs(split.at - (NOW * 1000 - INCIDENT_US)) < 60e6).toBe(true);
    const { suspects, map } = await diagnose(source, splitDigests(source, source.all, split));
    expect(map.services).toEqual([{ service: 'inventory', rank: 1, worse: true }]);
    expect(suspects[0].evidence[0]).toMatchObject({
      callee: 'postgres',
      concentration: { type: 'new', key: 'service.version', value: '2.8.0' },
    });
    const earlier = source.all.filter(({ start }) => start < NOW * 1000 - INCIDENT_US);
    expect(await proposeSplit(source, earlier)).toBeUndefined();
  });

  it('have an N+1 query and a queue', () => {
    for (const trace of named('GET /orders')) {
      expect(trace.spans.filter((span) => span.operationName === 'SELECT order_items').length).toBeGreaterThan(10);
    }
    const consumers = spans.filter((span) => tagOf(span, 'span.kind') === 'consumer');
    expect(new Set(consumers.map((span) => span.references[0].refType))).toEqual(new Set(['FOLLOWS_FROM']));
  });
});
