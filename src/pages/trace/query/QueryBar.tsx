import { CircleAlert, Route } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { hasFlagTerm, withFlagToggled } from '../../../analysis/query/switches';
import { pushParams, useParam } from '../../../store/urlParams';
import { useConfig } from '../../../store/useConfig';
import { useCommands } from '../commands';
import { FilterStatus } from './FilterStatus';
import './query.css';
import { QueryBox } from './QueryBox';
import { ServicesMenu } from './ServicesMenu';

interface FlagSwitchProps {
  field: 'error' | 'critical';
  q: string;
  onChange: (q: string) => void;
}

const FLAG_WORDING = {
  error: { Icon: CircleAlert, label: 'Only errors', command: 'Filter: only failed spans' },
  critical: { Icon: Route, label: 'Only critical path', command: 'Filter: only the critical path' },
};

function FlagSwitch({ field, q, onChange }: FlagSwitchProps): ReactElement {
  const { Icon, label, command } = FLAG_WORDING[field];
  const isOn = useMemo(() => hasFlagTerm(q, field), [q, field]);
  const toggle = (): void => onChange(withFlagToggled(q, field));
  useCommands([{ label: command, run: toggle }]);
  return (
    <button className="button" title={command} aria-pressed={isOn} onClick={toggle}>
      <Icon className="in-place-of-label" /> {label}
    </button>
  );
}

/** The query box, and switches that do nothing but edit its text. */
export default function QueryBar(): ReactElement {
  const { criticalPathEnabled } = useConfig();
  const q = useParam('q');
  const setQuery = (next: string): void => pushParams({ q: next });
  useCommands([{ label: 'Filter: show all spans', run: () => pushParams({ q: '', svcFilter: '' }) }]);
  return (
    <div className="query-bar" role="group" aria-label="Filter">
      <QueryBox />
      <FilterStatus />
      <FlagSwitch field="error" q={q} onChange={setQuery} />
      {criticalPathEnabled && <FlagSwitch field="critical" q={q} onChange={setQuery} />}
      <ServicesMenu q={q} onChange={setQuery} />
    </div>
  );
}
