import { GitCompareArrows } from 'lucide-react';
import { use, useEffect, useRef, type ReactElement } from 'react';
import { Link } from 'react-router';
import { SIDES, type Evidence, type Suspect } from '../../analysis/diagnosis/report';
import { embedParams } from '../../store/environment';
import { compareUrl, traceUrl } from '../../store/pageUrls';
import { useUrlParams } from '../../store/urlParams';
import { formatDuration } from '../../trace/time';
import { formatCount } from '../../trace/wording';
import { colorOf } from '../../ui/colors';
import { Distributions } from './Distributions';
import { SideWordsContext } from './SideFields';

function Examples({ evidence: { examples, kind } }: { evidence: Evidence }): ReactElement {
  const embedding = Object.fromEntries(embedParams(useUrlParams()));
  const paramsOf = (span: string | undefined): Record<string, string> => ({ ...(span && { span }), ...embedding });
  const { names } = use(SideWordsContext);
  const { before, after } = examples;
  // A comparison names a row by its span in the second trace, unless that has lost it.
  const query = new URLSearchParams(paramsOf(kind === 'calls-vanished' ? before.span : after.span));
  return (
    <div className="suspect-examples numeric">
      <Link className="button" to={`${compareUrl(before.traceId, after.traceId)}?${query}`}>
        <GitCompareArrows />
        Compare examples
      </Link>
      {SIDES.map((side) => {
        const { traceId, span, duration } = examples[side];
        return (
          <Link key={side} to={traceUrl(traceId, paramsOf(span))} title={`Trace ${traceId}`}>
            <span className="visually-hidden">Example: </span>
            {names[side]} ({formatDuration(duration)})
          </Link>
        );
      })}
    </div>
  );
}

interface SuspectCardProps {
  suspect: Suspect;
  rank: number;
  isSelected: boolean;
  /** The verdict above the card already shows its title. */
  isInVerdict: boolean;
  /** The evidence that is drawn. */
  shown: Evidence;
  onShow: (evidence: Evidence) => void;
}

export function SuspectCard({ suspect, rank, isSelected, isInVerdict, shown, onShow }: SuspectCardProps): ReactElement {
  const { service, title, worse, significant, evidence, moreEvidence, cost } = suspect;
  const { isChange } = use(SideWordsContext);
  const card = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isSelected) card.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);
  return (
    <li ref={card} className="suspect" aria-current={isSelected || undefined}>
      <h3>
        {significant && (
          <span className="rank" data-worse={worse}>
            {rank}
          </span>
        )}
        <span className="swatch" style={{ background: colorOf(service) }} />
        <button className="suspect-name truncate" title="Show it on the map" onClick={() => onShow(shown)}>
          {service}
        </button>
        {significant && isChange && (
          <span className={worse ? 'chip danger' : 'chip accent'}>{worse ? 'worse' : 'changed'}</span>
        )}
      </h3>
      {!isInVerdict && <p>{title}.</p>}
      <p className="muted">{cost.text}.</p>
      {(evidence.length > 1 || evidence[0].title !== title) && (
        <div className="evidence-list" role="group" aria-label={`Evidence against ${service}`}>
          {evidence.map((one, at) => (
            <button key={at} aria-pressed={one === shown} onClick={() => onShow(one)}>
              {one.title}
            </button>
          ))}
          {moreEvidence > 0 && <span className="muted">and {formatCount(moreEvidence)} more, weaker or alike</span>}
        </div>
      )}
      {shown.line && (
        <p className="suspect-clue">
          <code>{shown.line.text}</code>
        </p>
      )}
      <Distributions evidence={shown} />
      {shown.concentration && <p className="suspect-clue">{shown.concentration.text}</p>}
      {shown.reason && (
        <p className="suspect-clue">
          Commonest reason: <code>{shown.reason}</code>
        </p>
      )}
      <Examples evidence={shown} />
    </li>
  );
}
