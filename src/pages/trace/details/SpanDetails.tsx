import { CircleAlert, Focus, Link, Route, TriangleAlert, X, ZoomIn } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { criticalTime } from '../../../analysis/criticalPath/criticalPath';
import { failureReason } from '../../../analysis/findings/failureReason';
import { selfTime } from '../../../analysis/timing/selfTime';
import { analyzedSet } from '../../../store/analyzedSet';
import { pageRoot } from '../../../store/environment';
import { traceUrl } from '../../../store/pageUrls';
import { useConfig, useTerms } from '../../../store/useConfig';
import { useJob } from '../../../store/useJob';
import { hasAgentSpans } from '../../../trace/agentMarks';
import { DROPPED_KEYS, findAttribute, type Attribute, type Span } from '../../../trace/span';
import { spanParam } from '../../../trace/spanParam';
import { Flag, hasFlag, KIND_NAMES, nameOf, serviceOf, spanIdOf, type SpanIndex } from '../../../trace/table';
import { formatExactDuration, formatIsoTime, type Nanoseconds } from '../../../trace/time';
import { formatShare, plural } from '../../../trace/wording';
import { CopyButton } from '../../../ui/CopyButton';
import { IconButton } from '../../../ui/IconButton';
import { lazyComponent } from '../../../ui/lazyComponent';
import { NO_NAME } from '../../../ui/NoName';
import { Failed } from '../../../ui/Status';
import { RunMention } from '../agents/entrances';
import { useTraceView } from '../context';
import { guessOf } from '../guessOf';
import { useZoomToSpan } from '../useZoomToSpan';
import { DottedName } from './DottedName';
import { AttributeTable } from './AttributeTable';
import './details.css';
import { Events } from './Events';
import { References } from './References';
import { Section } from './Section';
import { SpanLinksProvider } from './spanLinks';

const Peers = lazyComponent(() => import('../../analyze/Peers'));

interface SpanDetailsProps {
  span: SpanIndex;
  onClose: () => void;
  /** How tall to be until the attributes are here. */
  waitingHeight?: number;
}

const MAX_REASON_CHARACTERS = 400;

/** Those with one of `topPrefixes` first, in that order; then by key. */
function sorted(attributes: Attribute[], topPrefixes: readonly string[]): Attribute[] {
  const rank = ({ key }: Attribute): number => {
    const at = topPrefixes.findIndex((prefix) => key.toLowerCase().startsWith(prefix.toLowerCase()));
    return at < 0 ? topPrefixes.length : at;
  };
  const collator = new Intl.Collator('en', { numeric: true });
  return attributes.toSorted((a, b) => rank(a) - rank(b) || collator.compare(a.key, b.key));
}

function droppedNotes({ attributes }: Span): string[] {
  const counts = Object.entries(DROPPED_KEYS).flatMap(([what, key]) => {
    const count = Number(findAttribute(attributes, key)?.value);
    return count > 0 ? plural(count, what) : [];
  });
  return counts.length > 0 ? [`The tracer dropped ${new Intl.ListFormat('en').format(counts)} of this span.`] : [];
}

function Times({ span }: { span: SpanIndex }): ReactElement {
  const { table, criticalPath } = useTraceView().trace;
  const self = useMemo(() => selfTime(table, span), [table, span]);
  const duration = table.duration[span];
  const time = (label: string, value: Nanoseconds, note: string): ReactElement => (
    <div title={note}>
      <dt>{label}</dt>
      <dd>{formatExactDuration(value)}</dd>
    </div>
  );
  return (
    <dl className="span-times">
      {time('Duration', duration, `${formatShare(duration, table.traceDuration)} of the trace`)}
      {time('Self time', self, 'The time in which none of its children was running')}
      {time('Critical time', criticalTime(criticalPath, span), 'Its own time on the critical path')}
      {time('Start', table.start[span], formatIsoTime(table.startTime + BigInt(Math.round(table.start[span]))))}
    </dl>
  );
}

/** A component of its own, so that the details do not render again at each step of a zoom. */
function ZoomButton({ span }: { span: SpanIndex }): ReactElement {
  const zoomTo = useZoomToSpan();
  return <IconButton icon={ZoomIn} label="Zoom to this span" onClick={() => zoomTo(span)} />;
}

function Body({ span }: { span: Span }): ReactElement {
  const { table } = useTraceView().trace;
  const terms = useTerms();
  const { topTagPrefixes } = useConfig();
  const attributes = useMemo(() => sorted(span.attributes, topTagPrefixes), [span, topTagPrefixes]);
  const resource = useMemo(() => sorted(span.resource, []), [span]);
  return (
    <SpanLinksProvider span={span}>
      {hasFlag(table, span.index, Flag.Error) && (
        <p className="span-note danger">
          <CircleAlert /> {failureReason(span).slice(0, MAX_REASON_CHARACTERS) || 'This span failed.'}
        </p>
      )}
      {[...span.warnings, ...droppedNotes(span)].map((warning, index) => (
        <p key={index} className="span-note warning">
          <TriangleAlert role="img" aria-label="Warning" /> {warning}
        </p>
      ))}
      <Section title={terms.attributes} count={attributes.length}>
        <AttributeTable scope="attributes" attributes={attributes} />
      </Section>
      <Section title={terms.resource} count={resource.length}>
        <AttributeTable scope="resource" attributes={resource} />
      </Section>
      <Section title={terms.events} count={span.events.length}>
        <Events events={span.events} />
      </Section>
      <Section title={terms.links} count={span.references.length + span.referencedBy.length}>
        <References span={span} />
      </Section>
    </SpanLinksProvider>
  );
}

export default function SpanDetails({ span, onClose, waitingHeight }: SpanDetailsProps): ReactElement {
  const { trace, colorOf, focusOn } = useTraceView();
  const { table, handle } = trace;
  const { result, failure, retry } = useJob('spanDetails', { handle, span });
  const guess = guessOf(trace, span);
  const link = (): string => pageRoot + traceUrl(table.traceId, { span: spanParam(table, span) }).slice(1);
  return (
    <div className="span-details" style={{ minHeight: result ? undefined : waitingHeight }} aria-busy={!result}>
      <header>
        <h2>{nameOf(table, span).trim() ? <DottedName text={nameOf(table, span)} /> : NO_NAME}</h2>
        <ZoomButton span={span} />
        <IconButton icon={Focus} label="Focus on this subtree" onClick={() => focusOn(span)} />
        <IconButton icon={X} label="Close the details" onClick={onClose} />
      </header>
      <div className="span-identity">
        <i className="swatch" style={{ background: colorOf(span) }} />
        <strong>{serviceOf(table, span)}</strong>
        {table.kind[span] > 0 && <span className="muted">{KIND_NAMES[table.kind[span]]}</span>}
        <span className="span-id">
          <code className="muted">{spanIdOf(table, span)}</code>
          <CopyButton label="Copy the span ID" text={() => spanIdOf(table, span)} />
          <CopyButton label="Copy a link to this span" icon={Link} text={link} />
        </span>
      </div>
      <Times span={span} />
      {guess && (
        <p className="span-note accent">
          <Route /> {guess}
        </p>
      )}
      {analyzedSet() && <Peers table={table} span={span} />}
      {hasAgentSpans(table) && <RunMention span={span} />}
      {result && <Body key={span} span={result} />}
      {failure && (
        <Failed title="This span could not be read" onRetry={retry}>
          {failure.message}
        </Failed>
      )}
    </div>
  );
}
