import { CircleAlert, Inbox } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
// Imported here and not in the shell, since the bundler puts the trace page's styles before the shell's, and the page's
// must win.
import './widgets.css';

interface MessageProps {
  title: string;
  /** What happened, and what to do next. */
  children?: ReactNode;
  actions?: ReactNode;
  /** `h1` where the message is all that the page shows. */
  heading?: 'h1' | 'h2';
}

function Message({ title, children, actions, heading: Heading = 'h2' }: MessageProps): ReactElement {
  return (
    <>
      <Heading>{title}</Heading>
      {children && <p>{children}</p>}
      {actions && <div className="status-actions">{actions}</div>}
    </>
  );
}

export function Failed({ onRetry, actions, ...message }: MessageProps & { onRetry?: () => void }): ReactElement {
  const retry = onRetry && (
    <button className="button" onClick={onRetry}>
      Try again
    </button>
  );
  return (
    <div className="status" role="alert">
      <CircleAlert />
      <Message
        {...message}
        actions={
          (retry || actions) && (
            <>
              {retry}
              {actions}
            </>
          )
        }
      />
    </div>
  );
}

export function Empty(props: MessageProps): ReactElement {
  return (
    <div className="status">
      <Inbox />
      <Message {...props} />
    </div>
  );
}

interface Progress {
  done: number;
  total: number | null;
}

/** Without a total, it shows only that work goes on. */
export function ProgressBar({ label, progress }: { label: string; progress: Progress | undefined }): ReactElement {
  return <progress aria-label={label} value={progress?.total ? progress.done / progress.total : undefined} />;
}

interface WaitingProps {
  title: string;
  progress?: Progress;
  /** Writes an amount of progress, such as `formatBytes`. Without it only the bar shows. */
  formatAmount?: (amount: number) => string;
  onCancel?: () => void;
}

export function Waiting({ title, progress, formatAmount, onCancel }: WaitingProps): ReactElement {
  const { done = 0, total = null } = progress ?? {};
  return (
    <div className="status waiting" role="status">
      <h2>{title}</h2>
      {/* A running count is progress enough, and an animated bar would take processor time from the work. */}
      {(Boolean(total) || !formatAmount) && <ProgressBar label={title} progress={progress} />}
      {formatAmount && (
        <p className="numeric">
          {progress ? formatAmount(done) + (total ? ` of ${formatAmount(total)}` : '') : 'Waiting for the server'}
        </p>
      )}
      {onCancel && (
        <button className="button" onClick={onCancel}>
          Cancel
        </button>
      )}
    </div>
  );
}
