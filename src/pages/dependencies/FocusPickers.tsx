import { useMemo, type ReactElement } from 'react';
import type { ServiceGraph, Side } from '../../analysis/services/serviceGraph';
import { countParam } from '../../store/paramValues';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { CountPicker, NamePicker, Picker } from '../toolbar/Picker';
import { readGraphParams } from './graphParams';

const SIDES: { value: Side; label: string }[] = [
  { value: 'both', label: 'Callers and callees' },
  { value: 'callers', label: 'Callers only' },
  { value: 'callees', label: 'Callees only' },
];

export function FocusPickers({ graph }: { graph: ServiceGraph | undefined }): ReactElement {
  const params = useUrlParams();
  const { service, depth, side } = readGraphParams(params);
  const names = useMemo(() => graph?.services.map(({ name }) => name), [graph]);
  return (
    <>
      <NamePicker
        label="Focus"
        blank="All services"
        names={names}
        value={service}
        onChange={(name) => pushParams({ service: name, selected: name })}
      />
      {service && (
        <>
          <CountPicker
            label="Depth"
            counts={[1, 2, 3, 4, 5, Infinity]}
            value={depth}
            onChange={(to) => setParams({ depth: countParam(to) })}
          />
          <Picker label="Side" hidesLabel options={SIDES} value={side} onChange={(to) => setParams({ side: to })} />
        </>
      )}
    </>
  );
}
