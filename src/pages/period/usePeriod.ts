import { useMemo, useState } from 'react';
import { useParam } from '../../store/urlParams';
import { readPeriod, type Period } from './period';

const nowMicros = (): number => Date.now() * 1000;

/** The URL's period. "Now" stands still, so that other changes ask the server nothing, until the second result is called. */
export function usePeriod(usual: string): [Period, renew: () => void] {
  const asked = String(
    new URLSearchParams({ lookback: useParam('lookback'), start: useParam('start'), end: useParam('end') }),
  );
  const [clock, setClock] = useState(() => ({ asked, usual, now: nowMicros() }));
  const renew = (): void => setClock({ asked, usual, now: nowMicros() });
  if (clock.asked !== asked || clock.usual !== usual) renew();
  return [useMemo(() => readPeriod(new URLSearchParams(clock.asked), clock.usual, clock.now), [clock]), renew];
}
