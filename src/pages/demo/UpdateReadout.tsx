import type { ReactElement } from 'react';
import type { DraggingUpdate } from '../../ui/draggable/DraggableManager';

export const percent = (value: number): string => `${(value * 100).toFixed(1)}%`;

export function UpdateReadout({ update }: { update: DraggingUpdate | null }): ReactElement {
  const fields = {
    type: update?.type,
    x: update?.x.toFixed(0),
    value: update?.value.toFixed(3),
    tag: update?.tag,
    cancelled: update?.cancelled.toString(),
  };
  return (
    <dl className="demo-readout" aria-label="Latest update">
      {Object.entries(fields).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd data-field={name}>{value ?? '–'}</dd>
        </div>
      ))}
    </dl>
  );
}
