import type { ReactElement, ReactNode } from 'react';
import './PageNotice.css';

/** A strip across the page about something that is missing from it. */
export function PageNotice({
  role = 'alert',
  children,
}: {
  role?: 'alert' | 'note';
  children: ReactNode;
}): ReactElement {
  return (
    <p role={role} className="page-notice">
      {children}
    </p>
  );
}
