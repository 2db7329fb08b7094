import { useLayoutEffect, useState } from 'react';
import { DraggableManager, type DraggableManagerOptions } from './DraggableManager';

/** One manager for the life of the component, which always calls the callbacks of the latest render. */
export function useDraggable(options: DraggableManagerOptions): DraggableManager {
  const [manager] = useState(() => new DraggableManager(options));
  // Layout can move without a window resize. Setting options also revives the manager after StrictMode's trial unmount.
  useLayoutEffect(() => manager.setOptions({ resetBoundsOnPointer: true, ...options }));
  useLayoutEffect(() => () => manager.dispose(), [manager]);
  return manager;
}
