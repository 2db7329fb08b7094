import { bytesOfLine } from '../formats/html/sharedFile';
import { readTraces } from '../formats/readTraces';
import { chunksOf } from '../formats/streamChunks';
import { MemorySource } from '../sources/memory';
import { overviewOf, type TraceOverview } from '../trace/overview';
import { TraceSet } from '../trace/traceSet';
import { allowFiles } from './files/lookup';
import { connectTo } from './source';

/** Makes the `traces` part of a shared file the only source. */
export async function openSharedTraces(lines: string): Promise<TraceOverview[]> {
  const json = new Blob(lines.split('\n').map(bytesOfLine)).stream().pipeThrough(new DecompressionStream('gzip'));
  const { parts } = await readTraces(chunksOf(json));
  const source = new MemorySource({ isFixedSet: true });
  source.add(parts);
  allowFiles(false);
  connectTo(source);
  return Array.from(new TraceSet(parts), ({ table }) => overviewOf(table));
}
