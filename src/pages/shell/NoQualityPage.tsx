import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { Empty } from '../../ui/Status';
import { useTitle } from '../../ui/useTitle';

export default function NoQualityPage(): ReactElement {
  useTitle('Trace Quality');
  const toSearch = (
    <Link className="button" to="/search">
      Go to search
    </Link>
  );
  return (
    <Empty title="Spoor does not have the Trace Quality page" actions={toSearch}>
      Jaeger has only sample data for it. To check your instrumentation, open a trace: its spans carry warnings about
      missing parents, repeated IDs and clock skew.
    </Empty>
  );
}
