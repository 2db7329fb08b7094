import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { withChanges } from '../../store/paramValues';
import { useUrlParams } from '../../store/urlParams';
import { useConfig } from '../../store/useConfig';
import { NO_CHOICE, type SideKind } from './diagnoseUrl';
import './diagnosisTabs.css';

const TABS: [by: SideKind, label: string, hint: string][] = [
  ['time', 'Before and after', 'The traces before a moment against those after it, or a range against the rest'],
  ['periods', 'Two periods', 'Such as this hour against the same hour yesterday'],
  ['files', 'Files', 'Some opened files against others'],
  ['attribute', 'Attribute', 'One value against another, such as two releases'],
  ['failure', 'Failures', 'Traces with a failure against those without'],
];

/** Clears the URL parameters of the slow traces' view. */
const NO_SLOW_VIEW = { root: '', range: '', path: '', pathSort: '' };

interface DiagnosisTabsProps {
  current: SideKind | 'slow';
  /** What the slow traces' view needs besides the URL's parameters to find the same traces. */
  setParams?: Record<string, string | number | undefined>;
}

/** The ways to divide one set of traces. */
export function DiagnosisTabs({ current, setParams }: DiagnosisTabsProps): ReactElement {
  const params = useUrlParams();
  const hasFiles = !useConfig().disableFileUploadControl;
  const tab = (id: typeof current, label: string, hint: string, path: string, changes: object): ReactElement => (
    <Link
      key={id}
      className="tab"
      title={hint}
      to={`${path}?${id === current ? params : withChanges(params, { ...NO_CHOICE, ...NO_SLOW_VIEW, ...changes })}`}
      aria-current={id === current ? 'page' : undefined}
    >
      {label}
    </Link>
  );
  return (
    <nav className="diagnosis-tabs" aria-label="What to compare">
      {TABS.map(([by, label, hint]) => (hasFiles || by !== 'files') && tab(by, label, hint, '/diagnose', { by }))}
      {tab('slow', 'Slow traces', 'What the slow traces share, against the rest', '/analyze', setParams ?? {})}
    </nav>
  );
}
