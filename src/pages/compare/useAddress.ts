import { useLocation, useNavigate } from 'react-router';
import { currentSearch } from '../../store/history';
import { useOpenView } from '../trace/useOpenView';
import { pathOf, readAddress, withTraces, type Address, type Side } from './address';

const currentAddress = (): Address => readAddress(location.pathname, currentSearch());
const usualRoute = (): string => pathOf(currentAddress());

interface AddressState extends Omit<Address, 'params'> {
  /** Whether the store's row state is that of this pair yet. */
  ready: boolean;
  choose: (chosen: Partial<Record<Side, string>>) => void;
}

/** Reads the pair from the URL. */
export function useAddress(): AddressState {
  const navigate = useNavigate();
  const { pathname, search } = useLocation();
  const { a, b, cohort } = readAddress(pathname, search);
  const ready = useOpenView(JSON.stringify([a, b]), usualRoute);
  return { a, b, cohort, ready, choose: (chosen) => void navigate(pathOf(withTraces(currentAddress(), chosen))) };
}
