import type { ReactElement, ReactNode } from 'react';
import { useServicesQuery } from '../../store/catalog';
import { useConfig } from '../../store/useConfig';
import { Empty, Failed, Waiting } from '../../ui/Status';

/** Its children once the server has listed some services, and until then why it has not. */
export function ServicesStatus({ children }: { children?: ReactNode }): ReactElement {
  const { data, error, isFetching, refetch } = useServicesQuery();
  const offersFiles = !useConfig().disableFileUploadControl;
  if (data?.length) return <>{children}</>;
  if (isFetching) return <Waiting title="Listing the services" />;
  if (error) {
    return (
      <Failed title="The services could not be listed" onRetry={() => void refetch()}>
        {error.message} {offersFiles && 'Trace files open without a server: drop one on this page.'}
      </Failed>
    );
  }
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
