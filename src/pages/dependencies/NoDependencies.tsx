import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { useConfig } from '../../store/useConfig';
import { Empty } from '../../ui/Status';

/** For a store that works, but does not count calls. */
export function NoDependencies(): ReactElement {
  const toPaths = (
    <Link className="button" to="/deep-dependencies">
      Map the paths through a service
    </Link>
  );
  return (
    <Empty title="This store does not count the calls between services" actions={toPaths}>
      Spoor can work out a service's callers and callees from a sample of its traces.
      {!useConfig().disableFileUploadControl && ' This page also maps any trace files that you open.'}
    </Empty>
  );
}
