import { useMemo, type ReactElement } from 'react';
import type { ServiceGraph, Side } from '../../analysis/services/serviceGraph';
import { countParam, useUrlParams } from '../parts/useUrlParams';
import { CountPicker, NamePicker, Picker } from '../serviceParts/Picker';
import { readGraphParams } from './graphParams';

const SIDES: { value: Side; label: string }[] = [
  { value: 'both', label: 'Callers and callees' },
  { value: 'callers', label: 'Callers only' },
  { value: 'callees', label: 'Callees only' },
];

export function FocusPickers({ graph }: { graph: ServiceGraph | undefined }): ReactElement {
  const [params, change] = useUrlParams();
  const { service, depth, side } = readGraphParams(params);
  const names = useMemo(() => graph?.services.map(({ name }) => name), [graph]);
  return (
    <>
      <NamePicker
        label="Focus"
        blank="All services"
        names={names}
        value={service}
        onChange={(name) => change({ service: name, selected: name }, 'step')}
      />
      {service && (
        <>
          <CountPicker
            label="Depth"
            counts={[1, 2, 3, 4, 5, Infinity]}
            value={depth}
            onChange={(to) => change({ depth: countParam(to) })}
          />
          <Picker label="Side" hidesLabel options={SIDES} value={side} onChange={(to) => change({ side: to })} />
        </>
      )}
    </>
  );
}
