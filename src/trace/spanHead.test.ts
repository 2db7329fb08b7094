import { describe, expect, test } from 'vitest';
import { encodeOtlp } from '../formats/testing/encodeOtlp';
import { PEER_KEYS } from './renamedKeys';
import { Flag, hasFlag } from './table';
import { openTrace, TRACE_ID } from './testing/drawTrace';

const ID = '0000000000000001';

function otlp(key, value) {
  const attributes = [{ key, value: typeof value === 'string' ? { stringValue: value } : { boolValue: value } }];
  return { resourceSpans: [{ scopeSpans: [{ spans: [{ traceId: TRACE_ID, spanId: ID, name: 'a', attributes }] }] }] };
}

const FORMATS = {
  Jaeger: (key, value) => ({ spans: [{ traceID: TRACE_ID, spanID: ID, operationName: 'a', tags: [{ key, value }] }] }),
  OTLP: otlp,
  protobuf: (key, value) => encodeOtlp(otlp(key, value)),
  Zipkin: (key, value) => [{ traceId: TRACE_ID, id: ID, name: 'a', tags: { [key]: String(value) } }],
};

describe.for(Object.keys(FORMATS))('%s', (format) => {
  const tableWith = async (key, value) => (await openTrace(FORMATS[format](key, value))).table;

  test.for(PEER_KEYS)('%s names the peer', async (key) => {
    const { peers, peer } = await tableWith(key, 'cart');
    expect(peers[peer[0]]).toBe('cart');
  });

  test.for([
    ['tool.is_error', true, true],
    ['tool.is_error', 'True', true],
    ['tool.is_error', false, false],
    ['agent.is_error', true, true],
    ['execution.success', false, true],
    ['execution.success', true, false],
  ])('whether %s=%s is an error', async ([key, value, isError]) => {
    expect(hasFlag(await tableWith(key, value), 0, Flag.Error)).toBe(isError);
  });
});
