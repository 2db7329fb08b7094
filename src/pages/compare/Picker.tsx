import { ChevronDown, SquareArrowOutUpRight } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { Link } from 'react-router';
import { traceUrl } from '../../store/pageUrls';
import type { TraceState } from '../../store/useTrace';
import { plural } from '../../trace/wording';
import { useShortId } from '../../store/useShortId';
import { letterOf } from './address';
import { Chooser, type ChooserProps } from './Chooser';
import { SideMark } from './SideMark';

export interface SideProps extends ChooserProps {
  traceId: string;
  source: TraceState;
}

export function ChooserDialog({ onClose, ...props }: ChooserProps & { onClose: () => void }): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      className="chooser-dialog"
      aria-label={`Choose trace ${letterOf(props.side)}`}
      onClose={onClose}
      onClick={({ target }) => target === dialog.current && close()}
    >
      <Chooser
        {...props}
        onChoose={(traceId) => {
          close();
          props.onChoose(traceId);
        }}
      />
    </dialog>
  );
}

/** Names one side's trace, and opens the choice of another. */
export function Picker({ traceId, source, ...props }: SideProps): ReactElement {
  const shortId = useShortId();
  const [choosing, setChoosing] = useState(false);
  const { overview, files = [] } = source.trace ?? {};
  const letter = letterOf(props.side);
  return (
    <div className="picker" data-takes={props.side} role="group" aria-label={`Trace ${letter}`}>
      <button
        className="button"
        aria-haspopup="dialog"
        title={[`Choose trace ${letter}`, overview?.name, traceId, ...files].filter(Boolean).join('\n')}
        onClick={() => setChoosing(true)}
      >
        <SideMark side={props.side} />
        {overview && (
          <strong className="truncate">
            <span className="muted">{overview.rootService}:</span> {overview.rootOperation}
          </strong>
        )}
        {traceId ? <code className="muted">{shortId(traceId)}</code> : 'Choose a trace'}
        <span className="muted picker-facts">
          {overview && <span>{plural(overview.spans, 'span')}</span>}
          {files.length > 0 && <span className="truncate">{files[0]}</span>}
        </span>
        <ChevronDown />
      </button>
      {overview && (
        <Link className="button quiet icon" to={traceUrl(overview.traceId)} title={`Open trace ${letter} by itself`}>
          <SquareArrowOutUpRight />
        </Link>
      )}
      {choosing && <ChooserDialog {...props} onClose={() => setChoosing(false)} />}
    </div>
  );
}
