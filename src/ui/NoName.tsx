import type { ReactElement } from 'react';

/** Stands in for a name that is empty or all spaces. */
export const NO_NAME: ReactElement = <i className="muted truncate">no name</i>;
