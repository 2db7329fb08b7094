import { ChevronUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { setParams } from '../../store/urlParams';
import { MenuButton } from '../../ui/MenuButton';
import { ProgressBar } from '../../ui/Status';
import { useCommands } from './commands';
import { BY_SELF_TIME, type Coloring } from './useColoring';

const MAX_LENGTH_KEPT_WHOLE = 8;

interface ColorLegendProps {
  coloring: Coloring;
  /** Not needed where each row names its service. */
  namesServices: boolean;
}

export function ColorLegend({ coloring: { subject, legend, job }, namesServices }: ColorLegendProps): ReactElement {
  const isByService = subject === 'service';
  const colorBy = (color: string) => (): void => setParams({ color });
  const choices = [
    { label: 'Color by service', run: colorBy('') },
    { label: 'Color by self time', run: colorBy(BY_SELF_TIME) },
  ];
  useCommands(choices);
  const hint = { label: "For an attribute, use its ⋯ menu in a span's details." };
  return (
    <>
      <MenuButton
        className="button quiet small"
        items={() => [...choices.map(({ label, run }) => ({ label, onSelect: run })), 'divider', hint]}
      >
        Color: {subject} <ChevronUp />
      </MenuButton>
      {job.progress && (
        <>
          <ProgressBar label="Working out the colors" progress={job.progress} />
          <button className="link" onClick={colorBy('')}>
            Cancel
          </button>
        </>
      )}
      {job.failure && <span role="alert">{job.failure.message}</span>}
      {(namesServices || !isByService) && (
        <ul className={isByService ? 'legend of-services' : 'legend'} aria-label="Colors">
          {legend.map(({ color, label }) => (
            <li key={color} title={label} className={label.length > MAX_LENGTH_KEPT_WHOLE ? 'long' : undefined}>
              <i className="swatch" style={{ background: color }} />
              {label && <span className="truncate">{label}</span>}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
