import type { ReactElement } from 'react';
import { useServicesQuery } from '../../store/catalog';
import { embed } from '../../store/environment';
import { colorOf } from '../../ui/colors';
import { Empty } from '../../ui/Status';
import { ServicesStatus } from '../status/ServicesStatus';

const MAX_SHORTCUTS = 24;

/** What the page shows before any search. */
export function StartScreen({ onPick }: { onPick: (service: string) => void }): ReactElement {
  const { data: services } = useServicesQuery();
  if (!services?.length) return <ServicesStatus />;
  const shortcuts = services.slice(0, MAX_SHORTCUTS).map((service) => (
    <button key={service} className="button service-shortcut" onClick={() => onPick(service)}>
      <span className="swatch" style={{ background: colorOf(service) }} />
      <span className="truncate">{service}</span>
    </button>
  ));
  return (
    <Empty title="Start with a service" actions={shortcuts}>
      {!embed.active && 'Pick one for its latest traces, fill in the form, or paste a trace ID at the top.'}
      {services.length > MAX_SHORTCUTS && ` These are the first ${MAX_SHORTCUTS} of ${services.length}.`}
    </Empty>
  );
}
