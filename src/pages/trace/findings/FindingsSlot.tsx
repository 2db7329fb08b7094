import type { ReactElement } from 'react';
import { afterPaint } from '../../../ui/afterPaint';
import { lazyComponent } from '../../../ui/lazyComponent';
import './slot.css';

const FindingsPanel = lazyComponent(afterPaint(() => import('./FindingsPanel')));

/** Holds the panel's place from the first paint, so that nothing moves when the findings arrive. */
export function FindingsSlot(): ReactElement {
  return (
    <section className="findings" aria-label="Findings">
      <FindingsPanel />
    </section>
  );
}
