import { Client, InMemoryTransport } from '@modelcontextprotocol/client';
import { joinSources } from '../../../sources/join';
import { storeOf } from '../../testing/storeOf';
import { serverFactory } from '../server';
import { localSource } from '../sources';
import { toolsOf } from './toolsOf';

export const DEFAULTS = {
  name: 'spoor',
  timeout: 50,
  maxSpanDetails: 20,
  maxSearchResults: 100,
  maxReplyBytes: 40_000,
};

export async function connect(sources, options = {}) {
  const log = [];
  const [near, far] = InMemoryTransport.createLinkedPair();
  await serverFactory(joinSources(sources), { ...DEFAULTS, ...options }, (line) => log.push(line))().connect(far);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(near);
  return { ...(await toolsOf(client)), log };
}

export async function filesSource(traces) {
  const store = await storeOf(traces, { isFixedSet: false });
  return localSource('the test files', () => store);
}

/** A server over Jaeger trace objects. */
export const connectTo = async (traces, options?) => connect([await filesSource(traces)], options);
