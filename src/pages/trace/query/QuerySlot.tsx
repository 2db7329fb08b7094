import { lazyComponent } from '../../../ui/lazyComponent';

/** The first rows do not wait for the query box. The toolbar is as high without it. */
export const QuerySlot = lazyComponent(() => import('./QueryBar'));
