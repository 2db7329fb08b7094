import { CircleAlert, Scissors } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { Content, Payload } from '../../../analysis/agents/content';
import { NO_NODE, type NodeIndex } from '../../../analysis/agents/run';
import type { Story } from '../../../analysis/agents/story';
import { useParam } from '../../../store/urlParams';
import { Flag, hasFlag, labelOf, type SpanIndex } from '../../../trace/table';
import { formatDuration } from '../../../trace/time';
import { formatCount } from '../../../trace/wording';
import { useTraceView } from '../context';
import { usePaged } from '../details/Section';
import { Card, Conversation, Messages } from './Conversation';
import { useRun } from './runContext';
import { Text } from './Text';

/** What is in it is made only once it is opened. */
function Fold({
  title,
  count,
  open: openAtFirst = false,
  children,
}: {
  title: string;
  count?: number;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  const [open, setOpen] = useState(openAtFirst);
  if (count === 0) return null;
  return (
    <details className="run-fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} {count !== undefined && <span className="muted">{formatCount(count)}</span>}
      </summary>
      {open && children}
    </details>
  );
}

function PayloadCard({
  title,
  payload,
  failed,
}: {
  title: string;
  payload: Payload | null;
  failed?: boolean;
}): ReactNode {
  const raw = useParam('raw') !== '';
  if (!payload) return null;
  const text = raw ? payload.recorded : payload.text;
  return (
    <Card title={title} copy={text} className={failed ? 'failed' : ''}>
      <Text text={text} as="data" room="tall" />
    </Card>
  );
}

function Documents({ documents }: Pick<Content, 'documents'>): ReactElement {
  const [shown, more] = usePaged(documents);
  return (
    <>
      {shown.map(({ title, score, text }, at) => (
        <Card
          key={at}
          title={`Document ${at + 1}`}
          note={[title, score && `score ${score}`].filter(Boolean).join(' · ')}
          copy={text}
        >
          <Text text={text} as="typed" room="short" />
        </Card>
      ))}
      {more}
    </>
  );
}

function OfferedTools({ toolsOffered }: Pick<Content, 'toolsOffered'>): ReactElement {
  const [shown, more] = usePaged(toolsOffered);
  return (
    <>
      <dl className="offered-tools">
        {shown.map(({ name, description }, at) => (
          <div key={at}>
            <dt>{name}</dt>
            <dd className="muted">{description.slice(0, 600)}</dd>
          </div>
        ))}
      </dl>
      {more}
    </>
  );
}

/** The spans behind a node that have no row: those that failed first, then the longest. */
function FoldedSpans({ node }: { node: NodeIndex }): ReactElement {
  const { trace, showSpan } = useTraceView();
  const { table } = trace;
  const { nodes, nodeOfSpan } = useRun().run;
  const failed = (span: SpanIndex): boolean => hasFlag(table, span, Flag.Error);
  const spans = useMemo(() => {
    const found: SpanIndex[] = [];
    nodeOfSpan.forEach((at, span) => at === node && span !== nodes[node].span && found.push(span));
    const failure = (span: SpanIndex): number => table.flags[span] & Flag.Error;
    return found.sort((a, b) => failure(b) - failure(a) || table.duration[b] - table.duration[a]);
  }, [table, nodes, nodeOfSpan, node]);
  const [shown, more] = usePaged(spans);
  return (
    <>
      {shown.map((span) => (
        <button key={span} className="folded-span" title={labelOf(table, span)} onClick={() => showSpan(span)}>
          {failed(span) && <CircleAlert className="failed" role="img" aria-label="Failed" />}
          <span className="truncate">{labelOf(table, span)}</span>
          <span className="muted numeric">{formatDuration(table.duration[span])}</span>
        </button>
      ))}
      {more}
    </>
  );
}

const NOT_RECORDED =
  'No text was recorded here. Most instrumentations leave prompts, replies and arguments out unless told to capture content.';

export function NodeContent({ node, story }: { node: NodeIndex; story: Story }): ReactElement {
  const { run, pick } = useRun();
  const { kind, failed, folded, foldedFailures, spans } = run.nodes[node];
  const { prompt, reply, exchange, given, returned, documents, toolsOffered, toldBy } = story;
  const hasMessages = prompt.length + reply.length > 0;
  const payloads = (
    <>
      <PayloadCard title={kind === 'retrieval' ? 'Query' : 'Input'} payload={given} />
      {documents.length === 0 && <PayloadCard title="Output" payload={returned} failed={failed} />}
    </>
  );
  const hasPayloads = given !== null || returned !== null;
  const isTold = hasMessages || exchange.length > 0;
  return (
    <>
      {toldBy !== NO_NODE && (
        <p className="run-hint">
          The conversation as of{' '}
          <button className="link" onClick={() => pick(toldBy)}>
            its last model call
          </button>
          :
        </p>
      )}
      {story.cutOff && (
        <p className="span-note warning">
          <Scissors /> The recorded messages were cut off, so some text is missing.
        </p>
      )}
      {hasMessages ? (
        <Conversation
          node={toldBy === NO_NODE ? node : toldBy}
          prompt={prompt}
          reply={reply}
          onlyNews={kind === 'model'}
        />
      ) : (
        <Messages messages={exchange} />
      )}
      {!isTold && payloads}
      <Documents documents={documents} />
      {!isTold && !hasPayloads && documents.length === 0 && kind !== 'note' && kind !== 'step' && (
        <p className="run-hint">{NOT_RECORDED}</p>
      )}
      {hasMessages && hasPayloads && <Fold title="Recorded input and output">{payloads}</Fold>}
      <Fold title="Tools offered" count={toolsOffered.length}>
        <OfferedTools toolsOffered={toolsOffered} />
      </Fold>
      <Fold title="Spans folded into it" count={folded + spans.length - 1} open={foldedFailures > 0}>
        <FoldedSpans node={node} />
      </Fold>
    </>
  );
}
