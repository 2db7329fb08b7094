import type { ReactElement } from 'react';
import { useServicesQuery } from '../../store/catalog';
import { embed } from '../../store/environment';
import { useConfig } from '../../store/useConfig';
import { colorOf } from '../../ui/colors';
import { Empty, Failed, Waiting } from '../../ui/Status';

const MOST_SHORTCUTS = 24;

/** What the page shows before any search. */
export function StartScreen({ onPick }: { onPick: (service: string) => void }): ReactElement {
  const { data: services, error, isFetching, refetch } = useServicesQuery();
  const offersFiles = !useConfig().disableFileUploadControl;
  if (!services?.length && isFetching) return <Waiting title="Listing the services" />;
  if (error) {
    return (
      <Failed title="The services could not be listed" onRetry={() => void refetch()}>
        {error.message} {offersFiles && 'Trace files open without a server: drop one on this page.'}
      </Failed>
    );
  }
  if (!services?.length) {
    const again = (
      <button className="button" onClick={() => void refetch()}>
        Look again
      </button>
    );
    return (
      <Empty title="No services yet" actions={again}>
        The server has no traces. Send it some{offersFiles && ', or drop a trace file on this page'}.
      </Empty>
    );
  }
  const shortcuts = services.slice(0, MOST_SHORTCUTS).map((service) => (
    <button key={service} className="button service-shortcut" onClick={() => onPick(service)}>
      <span className="swatch" style={{ background: colorOf(service) }} />
      <span className="truncate">{service}</span>
    </button>
  ));
  return (
    <Empty title="Start with a service" actions={shortcuts}>
      {!embed.active && 'Pick one for its latest traces, fill in the form, or paste a trace ID at the top.'}
      {services.length > MOST_SHORTCUTS && ` These are the first ${MOST_SHORTCUTS} of ${services.length}.`}
    </Empty>
  );
}
