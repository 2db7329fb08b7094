import { useState, type ReactElement } from 'react';
import { useJob } from '../../../store/useJob';
import { useCommands } from '../commands';
import { useTraceView } from '../context';
import { FindingLine } from './FindingLine';
import './findings.css';

export default function FindingsPanel(): ReactElement {
  const { trace, showSpan } = useTraceView();
  const { result: findings, progress, failure, cancel, retry } = useJob('findings', { handle: trace.handle });
  const [openId, setOpenId] = useState('');
  const [activeId, setActiveId] = useState('');
  useCommands(
    (findings ?? []).map(({ title, spans }) => ({ label: `Finding: ${title}`, run: () => showSpan(spans[0]) })),
  );

  if (failure) {
    return (
      <p className="findings-note" role="alert">
        {failure.reason === 'cancelled' ? 'The search for findings was cancelled.' : `No findings: ${failure.message}`}
        <button className="button small" onClick={retry}>
          Try again
        </button>
      </p>
    );
  }
  if (!findings) {
    return (
      <p className="findings-note pending">
        Looking for findings
        <progress aria-label="Looking for findings" value={progress && progress.done / (progress.total ?? 1)} />
        <button className="button small" onClick={cancel}>
          Cancel
        </button>
      </p>
    );
  }
  return (
    <>
      <ol>
        {findings.map((finding) => (
          <FindingLine
            key={finding.id}
            finding={finding}
            isActive={finding.id === activeId}
            onActivate={() => setActiveId(finding.id)}
            isOpen={finding.id === openId}
            onToggle={() => setOpenId(finding.id === openId ? '' : finding.id)}
          />
        ))}
      </ol>
      {findings.every(({ kind }) => kind === 'critical-path') && (
        <p className="findings-note">
          No failures, serial calls, retries, gaps, clock skew or missing spans were found.
        </p>
      )}
    </>
  );
}
