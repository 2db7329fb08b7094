import { Client, InMemoryTransport } from '@modelcontextprotocol/client';
import { storeOf } from '../../testing/storeOf';
import { joinBackends, localBackend } from '../backend';
import { serverFactory } from '../server';
import { toolsOf } from './toolsOf';

export const DEFAULTS = {
  name: 'spoor',
  timeout: 50,
  maxSpanDetails: 20,
  maxSearchResults: 100,
  maxReplyBytes: 40_000,
};

export async function connect(backends, options = {}) {
  const log = [];
  const [near, far] = InMemoryTransport.createLinkedPair();
  await serverFactory(joinBackends(backends), { ...DEFAULTS, ...options }, (line) => log.push(line))().connect(far);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(near);
  return { ...(await toolsOf(client)), log };
}

export async function filesBackend(traces) {
  const store = await storeOf(traces, { ignoreTimeRange: false });
  return localBackend('the test files', () => store);
}

/** A server over Jaeger trace objects. */
export const connectTo = async (traces, options?) => connect([await filesBackend(traces)], options);
