import {
  ArrowLeftRight,
  ChevronDown,
  ChevronLeft,
  ChevronRight,
  CircleAlert,
  Clock,
  Hourglass,
  ListFilter,
  ListOrdered,
  MessageSquareWarning,
  RotateCw,
  Route,
  SquareDashed,
  Unlink,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactElement } from 'react';
import type { Finding, FindingKind } from '../../../analysis/findings/finding';
import { pushParams, useParam } from '../../../store/urlParams';
import { formatCount, plural } from '../../../trace/wording';
import { IconButton } from '../../../ui/IconButton';
import { withoutPackages } from '../../../ui/nameParts';
import { useSelectedSpan, useTraceView } from '../context';

const ICONS: Record<FindingKind, LucideIcon> = {
  completion: Hourglass,
  'critical-path': Route,
  errors: CircleAlert,
  'error-logs': MessageSquareWarning,
  'n-plus-one': ListOrdered,
  'serial-calls': ListOrdered,
  retries: RotateCw,
  link: ArrowLeftRight,
  gap: SquareDashed,
  'clock-skew': Clock,
  'missing-spans': Unlink,
};

interface FindingLineProps {
  finding: Finding;
  /** Its evidence is on show. */
  isOpen: boolean;
  onToggle: () => void;
  /** It was the last to be clicked. A span can be in several findings, and only this one steps on from it. */
  isActive: boolean;
  onActivate: () => void;
}

function FilterSwitch({ id, spans }: Finding): ReactElement {
  const query = `finding=${id}`;
  const isOn = useParam('q') === query;
  return (
    <IconButton
      small
      icon={ListFilter}
      label={`Show only its ${plural(spans.length, 'span')}`}
      aria-pressed={isOn}
      onClick={() => pushParams(isOn ? { q: '' } : { q: query, svcFilter: '', focus: '', range: '' })}
    />
  );
}

export function FindingLine({ finding, isOpen, onToggle, isActive, onActivate }: FindingLineProps): ReactElement {
  const { kind, severity, title, evidence, spans } = finding;
  const { showSpan } = useTraceView();
  const selected = useSelectedSpan();
  const position = useMemo(() => (isActive ? spans.indexOf(selected) : -1), [isActive, spans, selected]);
  const step = (by: number): void => {
    onActivate();
    showSpan(spans.at((position + by) % spans.length)!);
  };
  const item = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isOpen) item.current!.scrollIntoView({ block: 'nearest' });
  }, [isOpen]);

  const Icon = ICONS[kind];
  return (
    <li ref={item} className="finding" data-kind={kind} data-severity={severity}>
      <div className="finding-line">
        <IconButton
          small
          icon={isOpen ? ChevronDown : ChevronRight}
          label="Evidence"
          aria-expanded={isOpen}
          onClick={onToggle}
        />
        <button className="finding-title" title={title} aria-current={position >= 0} onClick={() => step(1)}>
          <Icon />
          <span className={isOpen ? '' : 'truncate'}>{isOpen ? title : withoutPackages(title)}</span>
        </button>
        {position >= 0 && spans.length > 1 && (
          <>
            <IconButton small icon={ChevronLeft} label="Its previous span" onClick={() => step(-1)} />
            <span className="finding-position muted numeric">
              {formatCount(position + 1)}/{formatCount(spans.length)}
            </span>
            <IconButton small icon={ChevronRight} label="Its next span" onClick={() => step(1)} />
          </>
        )}
        {spans.length > 1 && <FilterSwitch {...finding} />}
      </div>
      {isOpen && (
        <div className="finding-evidence">
          {evidence.map((line, at) => (
            <p key={at}>{line}</p>
          ))}
        </div>
      )}
    </li>
  );
}
