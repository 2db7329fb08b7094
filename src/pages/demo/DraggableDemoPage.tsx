import type { ReactElement } from 'react';
import { DividerDemo } from './DividerDemo';
import { RegionDemo } from './RegionDemo';
import './DraggableDemoPage.css';

export default function DraggableDemoPage(): ReactElement {
  return (
    <div className="demo-page">
      <h1>DraggableManager</h1>
      <p>
        It reports where a mouse, finger or pen is during a drag, as <code>x</code> in pixels and <code>value</code> as
        a fraction of the width. The component does the drawing. Each demo shows the latest update it received.
      </p>
      <DividerDemo />
      <RegionDemo />
    </div>
  );
}
