import type { Direction, Graph } from '../analysis/graph/graph';
import { placeInLayers } from '../analysis/graph/layered';

self.onmessage = ({ data }: MessageEvent<[Graph, Direction]>) => self.postMessage(placeInLayers(...data));
