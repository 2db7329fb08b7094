import { getHeapStatistics } from 'node:v8';
import { warn } from '../../terminal';
import { LiveStore } from './liveStore';

export const MEGABYTE = 2 ** 20;

/** At worst most of a store is on the heap, and a full heap ends the process. */
const SHARE_OF_HEAP = 0.75;

/** A store of so many megabytes, which says so when it first lets traces go. */
export function boundedStore(wanted: number, storePath: string | undefined): LiveStore {
  const megabytes = Math.min(wanted, Math.floor((getHeapStatistics().heap_size_limit * SHARE_OF_HEAP) / MEGABYTE));
  const toRaise = megabytes < wanted ? "Node's --max-old-space-size" : '--max-memory';
  const fate = storePath ? `they stay in ${storePath}` : 'add --store FILE to keep them';
  return new LiveStore(megabytes * MEGABYTE).once('full', () =>
    warn(`the oldest traces are leaving memory, which is limited to ${megabytes} MB by ${toRaise}; ${fate}`),
  );
}
