import type { ReactElement } from 'react';
import { Link } from 'react-router';

export function GoToSearch(): ReactElement {
  return (
    <Link className="button" to="/search">
      Go to search
    </Link>
  );
}
