import { ChevronDown, ChevronRight, ChevronsDown, ChevronsRight } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useTerms } from '../../../store/useConfig';
import { IconButton } from '../../../ui/IconButton';
import { useCommands } from '../commands';
import type { RowActions } from './useRows';

/** The head of a grid's name column. */
export function LevelControls({ rows, children }: { rows: RowActions; children?: ReactNode }): ReactElement {
  const terms = useTerms();
  const buttons = [
    { icon: ChevronDown, label: 'Expand one level', keys: ['o'], run: rows.expandLevel },
    { icon: ChevronRight, label: 'Collapse one level', keys: ['p'], run: rows.collapseLevel },
    { icon: ChevronsDown, label: 'Expand all', keys: ['['], run: rows.expandAll },
    { icon: ChevronsRight, label: 'Collapse all', keys: [']'], run: rows.collapseAll },
  ];
  useCommands(buttons);
  return (
    <div className="tree-controls">
      <span className="muted truncate spacer">Service and {terms.operation.toLowerCase()}</span>
      {buttons.map(({ icon, label, keys, run }) => (
        <IconButton key={label} small icon={icon} label={label} title={`${label} (${keys[0]})`} onClick={run} />
      ))}
      {children}
    </div>
  );
}
