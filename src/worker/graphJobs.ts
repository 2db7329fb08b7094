import type { Direction, Graph, Placement } from '../analysis/layout/graph/graph';
import { layOutGraph, type GraphLayout, type LayoutRequest } from '../analysis/layout/graph/layOut';
import type { Job } from './job';

/** In a worker of its own, which a cancellation can end, and which holds no other job up. */
function placeInOwnWorker(graph: Graph, direction: Direction, signal: AbortSignal): Promise<Placement> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./layersWorker.ts', import.meta.url), { type: 'module' });
  return new Promise<Placement>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.onmessage = ({ data }: MessageEvent<Placement>) => resolve(data);
    worker.onerror = (event) => {
      // Otherwise the error would bubble up to the page, which would take it for a crash of this worker.
      event.preventDefault();
      reject(new Error(`The layout failed: ${event.message ?? 'its code could not be loaded. Reload the page.'}`));
    };
    worker.postMessage([graph, direction]);
  }).finally(() => worker.terminate());
}

export function layoutGraph(request: LayoutRequest, job: Job): Promise<GraphLayout> {
  return layOutGraph(request, (graph, direction) => placeInOwnWorker(graph, direction, job.signal), job.pace);
}
