import { expect, test } from 'vitest';
import { drawJaegerTrace, drawTrace, openTrace } from '../../trace/testing/drawTrace';
import { CallCounter } from './calls';

function callsIn(traces, isWanted?) {
  const counter = new CallCounter();
  for (const { table } of traces) counter.addTrace(table, isWanted);
  return counter.dependencies().map(({ parent, child, callCount }) => `${parent}>${child} ${callCount}`);
}

const CHECKOUT = `
  web: GET /pay 0-100
    web: render 1-9
      cart: load 2-4
    cart: load 10-20
      web: callback 12-14
    ~mail: send 90-400`;

test('counts each span whose parent is in another service, over all traces', async () => {
  const trace = await drawTrace(CHECKOUT);
  expect(callsIn([trace, trace])).toEqual(['cart>web 2', 'web>cart 4', 'web>mail 2']);
  expect(callsIn([trace], (span) => trace.table.start[span] < 10_000)).toEqual(['web>cart 1']);
});

test('a service calls itself only where it receives what it sent', async () => {
  const trace = await drawTrace(`
    web: GET / 0-100 span.kind=server
      web: middleware 1-99 span.kind=server
        web: GET 2-20 span.kind=client
          web: GET /inner 3-19 span.kind=server
        web: publish 30-31 span.kind=producer
          web: process 40-50 span.kind=consumer`);
  expect(callsIn([trace])).toEqual(['web>web 2']);
});

test('a span without a service neither calls nor is called', async () => {
  const picture = drawJaegerTrace('web: a 0-9\n  lost: b 1-8\n    db: c 2-7\n  db: d 8-9');
  delete picture.processes['p-lost'];
  expect(callsIn([await openTrace(picture)])).toEqual(['web>db 1']);
});
