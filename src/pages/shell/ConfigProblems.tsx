import { X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { ConfigProblem } from '../../config/config';
import { IconButton } from '../../ui/IconButton';

export function ConfigProblems({ problems }: { problems: ConfigProblem[] }): ReactElement | null {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed || problems.length === 0) return null;
  return (
    <div className="config-problems" role="alert">
      <div>
        <strong>Part of the UI configuration is ignored. The rest applies.</strong>
        {problems.map(({ key, message }, index) => (
          <div key={index}>
            <code>{key}</code> {message}
          </div>
        ))}
      </div>
      <IconButton icon={X} label="Dismiss" small onClick={() => setDismissed(true)} />
    </div>
  );
}
