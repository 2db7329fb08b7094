import type { ReactElement } from 'react';
import { lazyComponent } from '../../../ui/lazyComponent';
import './slot.css';

const FindingsPanel = lazyComponent(() => import('./FindingsPanel'));

/** Holds the panel's place from the first paint, so that nothing moves when the findings arrive. */
export function FindingsSlot(): ReactElement {
  return (
    <section className="findings" aria-label="Findings">
      <FindingsPanel />
    </section>
  );
}
