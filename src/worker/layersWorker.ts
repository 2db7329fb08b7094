import type { Direction, Graph } from '../analysis/layout/graph/graph';
import { placeInLayers } from '../analysis/layout/graph/layered';

self.onmessage = ({ data }: MessageEvent<[Graph, Direction]>) => self.postMessage(placeInLayers(...data));
