import type { ReactElement } from 'react';

/** Goes in an element of the class `brand`. */
export const Brand = (): ReactElement => (
  <>
    <svg viewBox="0 0 16 16" aria-hidden>
      <path d="M2 3h12M5 8h5M9 13h5" />
    </svg>
    Spoor
  </>
);
