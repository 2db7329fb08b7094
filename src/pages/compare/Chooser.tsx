import { CircleAlert, Search } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { Link } from 'react-router';
import { parsePastedId } from '../../sources/pastedId';
import { resultName, type ResultSummary } from '../../sources/summaries';
import { useConfig } from '../../store/useConfig';
import { sameTrace } from '../../trace/ids';
import { formatDuration } from '../../trace/time';
import { formatCount, plural } from '../../trace/wording';
import { dateParts } from '../../ui/format';
import type { OpenOutcome } from '../../worker/files/fileJobs';
import { OpenFilesButton } from '../files/OpenFilesButton';
import { Opening } from '../files/Opening';
import { useShortId } from '../../store/useShortId';
import { useTimeZone } from '../period/zonedTime';
import { letterOf, SIDES, type Side } from './address';
import './chooser.css';
import { SideMark } from './SideMark';
import { useCandidates, type Candidate } from './useCandidates';

export interface ChooserProps {
  side: Side;
  /** The trace IDs to choose from, including A and B. */
  cohort: string[];
  pair: Record<Side, string>;
  /** The summaries of A and B, as far as they have loaded. */
  summaries: ResultSummary[];
  onChoose: (traceId: string) => void;
}

const MAX_LISTED = 100;

/** Files may name their traces anything, so any one word can be an ID. */
const typedId = (text: string): string | undefined => parsePastedId(text)?.traceId ?? /^\S{1,128}$/.exec(text)?.[0];

function matcher(text: string): (candidate: Candidate) => boolean {
  const words = text.toLowerCase().split(/\s+/);
  const pasted = parsePastedId(text)?.traceId;
  return ({ traceId, summary }) => {
    const name = summary ? resultName(summary).toLowerCase() : '';
    const hasWords = words.every((word) => name.includes(word) || traceId.toLowerCase().startsWith(word));
    return hasWords || (pasted !== undefined && sameTrace(pasted, traceId));
  };
}

function Option({
  traceId,
  summary,
  pair,
  onChoose,
}: Candidate & Pick<ChooserProps, 'pair' | 'onChoose'>): ReactElement {
  const shortId = useShortId();
  const zone = useTimeZone();
  const start = summary?.start ? dateParts(summary.start / 1000, zone) : undefined;
  return (
    <button className="candidate numeric" title={traceId} onClick={() => onChoose(traceId)}>
      <span className="candidate-name">
        {SIDES.map((side) => sameTrace(pair[side], traceId) && <SideMark key={side} side={side} />)}
        <span className="truncate">{summary ? resultName(summary) : traceId}</span>
        {!!summary?.errors && <CircleAlert role="img" aria-label={plural(summary.errors, 'error')} />}
      </span>
      {summary && (
        <>
          <code className="muted">{shortId(traceId)}</code>
          <span>{formatDuration(summary.duration)}</span>
          <span className="muted">{plural(summary.spans, 'span')}</span>
          <span className="muted candidate-start">{start && `${start.date} ${start.time}`}</span>
        </>
      )}
    </button>
  );
}

/** If the opened files hold one trace, it is chosen. If they hold several, those join the list. */
function OpenFiles({ onChoose }: Pick<ChooserProps, 'onChoose'>): ReactElement {
  const [files, setFiles] = useState<File[]>();
  function finish(outcome: OpenOutcome | undefined): void {
    setFiles(undefined);
    if (outcome?.fewTraceIds.length === 1) onChoose(outcome.fewTraceIds[0]);
  }
  return (
    <>
      <OpenFilesButton onPick={setFiles} />
      {files && <Opening files={files} onDone={finish} />}
    </>
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('.field input, .candidate')];
  stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
  event.preventDefault();
}

/** Picks a trace from those at hand, by its ID, or from a file. */
export function Chooser({ side, cohort, pair, summaries, onChoose }: ChooserProps): ReactElement {
  const { disableFileUploadControl } = useConfig();
  const [text, setText] = useState('');
  const { lists, pending, problem } = useCandidates(cohort, [pair.a, pair.b], summaries);
  const matches = matcher(text.trim());
  const shown = lists
    .map(({ title, candidates }) => ({ title, candidates: text ? candidates.filter(matches) : candidates }))
    .filter(({ candidates }) => candidates.length > 0);
  const typed = typedId(text.trim());
  const offersTyped = typed && !shown.some(({ candidates }) => candidates.some((one) => sameTrace(one.traceId, typed)));
  const first = shown[0]?.candidates[0].traceId ?? typed;

  return (
    <div className="chooser" onKeyDown={moveFocus}>
      <div className="chooser-input">
        <div className="field">
          <Search />
          <input
            aria-label={`ID or name of trace ${letterOf(side)}`}
            placeholder="Paste a trace ID or link, or type a name"
            spellCheck={false}
            value={text}
            onChange={({ target }) => setText(target.value)}
            onKeyDown={(event) => {
              if (event.key !== 'Enter' || !text.trim() || !first) return;
              // Otherwise the key would go on to press the button that gets the focus back.
              event.preventDefault();
              onChoose(first);
            }}
          />
          {pending && <progress aria-label="Listing traces" />}
        </div>
        {!disableFileUploadControl && <OpenFiles onChoose={onChoose} />}
      </div>
      <div className="candidates">
        {problem && (
          <p className="muted" role="alert">
            {problem}
          </p>
        )}
        {shown.map(({ title, candidates }) => (
          <div key={title} role="group" aria-label={title}>
            <h3>{title}</h3>
            {candidates.slice(0, MAX_LISTED).map((candidate) => (
              <Option key={candidate.traceId} {...candidate} pair={pair} onChoose={onChoose} />
            ))}
            {candidates.length > MAX_LISTED && (
              <p className="muted">And {formatCount(candidates.length - MAX_LISTED)} more. Type to narrow them.</p>
            )}
          </div>
        ))}
        {offersTyped && (
          <button className="candidate" onClick={() => onChoose(typed)}>
            <span className="truncate">
              Look up the ID <code>{typed}</code>
            </span>
          </button>
        )}
        {(shown.length === 0 || !text) && !typed && (
          <p className="muted" role="status">
            {text.trim() ? 'No listed trace has these words, and they hold no trace ID. ' : 'Or '}
            <Link to="/search">{text.trim() ? 'Search' : 'search'} for traces</Link>, and tick two to compare.
          </p>
        )}
      </div>
    </div>
  );
}
