import { useLocation, useNavigate } from 'react-router';
import { useUrlSync, type UrlScheme } from '../trace/useUrlSync';
import { pathOf, readAddress, withTraces, type Address, type Side } from './address';

const currentAddress = (): Address => readAddress(location.pathname, location.search);

const SCHEME: UrlScheme = {
  readParams: () => currentAddress().params,
  routeWith: (params) => pathOf({ ...currentAddress(), params }),
};

interface AddressState extends Omit<Address, 'params'> {
  /** Whether the store's view state is that of this pair yet. */
  ready: boolean;
  choose: (chosen: Partial<Record<Side, string>>) => void;
}

/** Reads the pair from the URL, and keeps the store's view parameters and the URL in step. */
export function useAddress(): AddressState {
  const navigate = useNavigate();
  const { pathname, search } = useLocation();
  const { a, b, cohort } = readAddress(pathname, search);
  const { ready, flush } = useUrlSync(JSON.stringify([a, b]), SCHEME);
  function choose(chosen: Partial<Record<Side, string>>): void {
    flush();
    void navigate(pathOf(withTraces(currentAddress(), chosen)));
  }
  return { a, b, cohort, ready, choose };
}
