import { Check } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { isHeadline } from '../../../analysis/findings/finding';
import { useAppDispatch } from '../../../store/hooks';
import { setRowState } from '../../../store/traceView';
import { useJob } from '../../../store/useJob';
import { withoutPackages } from '../../../ui/nameParts';
import { ProgressBar } from '../../../ui/Status';
import { useCommands } from '../commands';
import { useTraceView } from '../context';
import { FindingLine } from './FindingLine';
import './findings.css';

/** Fills the box of a clean trace with what else is on its critical path. The first line would repeat the title. */
function Preview({ evidence }: { evidence: string[] }): ReactElement {
  return (
    <div className="finding-evidence preview">
      {evidence.slice(1).map((line, at) => (
        <p key={at} className="truncate" title={line}>
          {withoutPackages(line)}
        </p>
      ))}
    </div>
  );
}

export default function FindingsPanel(): ReactElement {
  const { trace, showSpan } = useTraceView();
  const { result: findings, progress, failure, cancel, retry } = useJob('findings', { handle: trace.handle });
  const [openId, setOpenId] = useState('');
  const [activeId, setActiveId] = useState('');
  const dispatch = useAppDispatch();
  useEffect(() => {
    if (findings?.length) dispatch(setRowState({ headline: findings[0].spans[0] }));
  }, [dispatch, findings]);
  useCommands(
    (findings ?? []).map(({ title, spans }) => ({ label: `Finding: ${title}`, run: () => showSpan(spans[0]) })),
  );

  if (failure) {
    return (
      <p className="findings-note" role="alert">
        {failure.reason === 'cancelled' ? 'The search for findings was canceled.' : `No findings: ${failure.message}`}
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
        <ProgressBar label="Looking for findings" progress={progress} />
        <button className="button small" onClick={cancel}>
          Cancel
        </button>
      </p>
    );
  }
  const isClean = findings.every(({ kind }) => isHeadline(kind));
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
      {isClean && findings.length === 1 && openId === '' && <Preview evidence={findings[0].evidence} />}
      {isClean && (
        <p className="findings-note" title="No serial calls, retries, gaps, clock skew or missing spans were found.">
          <Check /> No failures, and nothing else stands out.
        </p>
      )}
    </>
  );
}
