import { describe, expect, it } from 'vitest';
import { eventsOf, readSpan } from '../../trace/readSpan';
import { eventName } from '../../trace/span';
import { drawJaegerTrace, EPOCH_US, openTrace } from '../../trace/testing/drawTrace';
import { levelOf, LEVELS } from './logLevels';
import { eventReader, logsOf } from './logs';
import { markAncestors, WHOLE_TRACE } from '../layout/rows';

const attributesOf = (fields) => Object.entries(fields).map(([key, value]) => ({ key, type: 'string', value }));

it.each([
  [{ level: 'WARNING' }, 'warn'],
  [{ 'log.severity': 'Fatal' }, 'error'],
  [{ SeverityText: 'Information' }, 'info'],
  [{ levelname: 'TRACE' }, 'debug'],
  [{ severity_number: 12 }, 'info'],
  [{ severity_number: 13 }, 'warn'],
  [{ severity_number: 0 }, 'none'],
  [{ event: 'exception' }, 'error'],
  [{ 'error.kind': 'Timeout' }, 'error'],
  [{ event: 'exception', level: 'warn' }, 'warn'],
  [{ event: 'no error here', 'cache.level': 'warn', level: '3' }, 'none'],
])('the level of %j is %s', (fields, level) => expect(levelOf(attributesOf(fields))).toBe(level));

function traceWithLogs() {
  const jaeger = drawJaegerTrace('a: anchor 0-1\n b: first 10-500\n c: quiet 20-30\n d: last 100-900');
  const log = (us, fields) => ({ timestamp: EPOCH_US + us, fields: attributesOf(fields) });
  jaeger.spans[0].logs = [log(-5, { event: 'early' })];
  jaeger.spans[1].logs = [log(400, { event: 'done' }), log(10, { event: 'begin', Query: 'SELECT "x"', level: 'info' })];
  jaeger.spans[3].logs = [log(400, { event: 'exception' }), log(200, { message: 'middle' })];
  return openTrace(jaeger);
}

async function listed(trace, scope, text = '') {
  const { span, position, time, level } = await logsOf(trace, scope, text);
  const read = eventReader(trace);
  return Array.from(span, (one, at) => `${time[at] / 1000} ${eventName(read(one, position[at]))} ${LEVELS[level[at]]}`);
}

describe('logs', () => {
  it('are in time order across spans, with ties in the order of the spans', async () => {
    const expected = ['-5 early none', '10 begin info', '200 middle none', '400 done none', '400 exception error'];
    expect(await listed(await traceWithLogs(), WHOLE_TRACE)).toEqual(expected);
  });

  it('keep to the matches, whichever spans were read before', async () => {
    const trace = await traceWithLogs();
    const matches = markAncestors(trace.table, Uint8Array.of(0, 0, 0, 1));
    expect(await listed(trace, { root: -1, matches })).toEqual(['200 middle none', '400 exception error']);
    expect(await listed(trace, { root: 1, matches: null })).toEqual(['10 begin info', '400 done none']);
    expect(await listed(trace, WHOLE_TRACE)).toHaveLength(5);
  });

  it('are filtered one by one, and not by what else their span has', async () => {
    const trace = await traceWithLogs();
    expect(await listed(trace, WHOLE_TRACE, ' query=select "X')).toEqual(['10 begin info']);
    expect(await listed(trace, WHOLE_TRACE, 'first')).toEqual([]);
  });

  it('have the times and the order that span details show', async () => {
    const trace = await traceWithLogs();
    for (const span of [0, 1, 2, 3]) expect(eventsOf(trace, span)).toEqual(readSpan(trace, span).events);
  });
});
