import type { ReactElement } from 'react';
import { letterOf, type Side } from './address';

export function SideMark({ side }: { side: Side }): ReactElement {
  return <b className={`side-mark ${side}`}>{letterOf(side)}</b>;
}
