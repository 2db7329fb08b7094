import type { ReactElement } from 'react';
import { Empty } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';
import { GoToSearch } from '../status/GoToSearch';

export default function NoQualityPage(): ReactElement {
  useTitle('Trace Quality');
  return (
    <Empty title="Spoor does not have the Trace Quality page" actions={<GoToSearch />}>
      Jaeger has only sample data for it. To check your instrumentation, open a trace: its spans carry warnings about
      missing parents, repeated IDs and clock skew.
    </Empty>
  );
}
