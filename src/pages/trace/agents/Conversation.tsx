import { CircleAlert, CornerDownRight, Paperclip, Wrench } from 'lucide-react';
import { useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Message, Part } from '../../../analysis/agents/messages';
import { NO_NODE, type NodeIndex } from '../../../analysis/agents/run';
import { useNewPageTarget } from '../../../store/useConfig';
import { isSafeUrl } from '../../../trace/safeUrl';
import { formatDuration } from '../../../trace/time';
import { formatCount, plural } from '../../../trace/wording';
import { CopyButton } from '../../../ui/CopyButton';
import { usePaged } from '../details/Section';
import { useRun } from './runContext';
import { Text, type Room } from './Text';

interface CardProps {
  title: string;
  note?: string;
  copy: string;
  className?: string;
  children: ReactNode;
}

export function Card({ title, note, copy, className = '', children }: CardProps): ReactElement {
  return (
    <article className={`run-card ${className}`} aria-label={title}>
      <header>
        <h3 className="truncate">{title}</h3>
        <span className="muted truncate">{note}</span>
        <CopyButton label="Copy the text" text={() => copy} />
      </header>
      {children}
    </article>
  );
}

/** What a message's tool calls and results can be tied to, by their IDs. */
interface ToolLinks {
  names: Map<string, string>;
  nodes: Map<string, NodeIndex>;
}

const NO_LINKS: ToolLinks = { names: new Map(), nodes: new Map() };

type ToolPart = Extract<Part, { id: string }>;

function ToolUse({ part, links, room }: { part: ToolPart; links: ToolLinks; room: Room }): ReactElement {
  const { run, pick } = useRun();
  const node = links.nodes.get(part.id) ?? NO_NODE;
  const name = (part.name || links.names.get(part.id) || 'result').slice(0, 200);
  const failed = part.failed || run.nodes[node]?.failed;
  return (
    <div className="tool-use">
      <div>
        {part.type === 'call' ? (
          <Wrench role="img" aria-label="Calls" />
        ) : (
          <CornerDownRight role="img" aria-label="Result of" />
        )}
        {node === NO_NODE ? (
          <code className="truncate">{name}</code>
        ) : (
          <button className="link truncate" title="Go to this tool call" onClick={() => pick(node)}>
            <code>{name}</code>
          </button>
        )}
        {part.type === 'call' && node !== NO_NODE && (
          <span className="muted">{formatDuration(run.nodes[node].duration)}</span>
        )}
        {failed && <CircleAlert className="failed" role="img" aria-label="Failed" />}
      </div>
      {part.text !== '' && <Text text={part.text} as="data" room={room} />}
    </div>
  );
}

/** Only pictures that are in the trace itself are shown. */
const INLINE_IMAGE = /^data:image\/(?:png|jpeg|gif|webp);base64,/;

function Media({ text, url }: { text: string; url: string }): ReactElement {
  const target = useNewPageTarget();
  if (INLINE_IMAGE.test(url)) return <img className="run-image" src={url} alt="An attached image" />;
  return (
    <p className="run-attachment">
      <Paperclip /> {text.slice(0, 100) || 'attachment'}
      {/^https?:/i.test(url) && isSafeUrl(url) && (
        <a className="truncate" href={url} target={target} rel="noopener noreferrer">
          {url}
        </a>
      )}
    </p>
  );
}

function MessageCard({ message, links, isOld }: { message: Message; links: ToolLinks; isOld: boolean }): ReactElement {
  const role = message.role.slice(0, 40);
  const [parts, more] = usePaged(message.parts);
  const room =
    role === 'system' || role === 'developer' ? 'glimpse' : isOld ? 'short' : role === 'assistant' ? 'all' : 'tall';
  const textStyle = role === 'assistant' ? 'markdown' : 'typed';
  const renderPart = (part: Part): ReactElement => {
    if (part.type === 'media') return <Media {...part} />;
    if ('id' in part) return <ToolUse part={part} links={links} room={isOld || role === 'tool' ? 'short' : 'tall'} />;
    if (part.type !== 'reasoning')
      return <Text text={part.text} as={part.type === 'text' ? textStyle : 'data'} room={room} />;
    return (
      <div className="reasoning">
        <h4>Reasoning</h4>
        <Text text={part.text} as="markdown" room="short" />
      </div>
    );
  };
  return (
    <Card
      title={role.charAt(0).toUpperCase() + role.slice(1)}
      className={role === 'user' || role === 'assistant' ? `from-${role}` : ''}
      copy={message.parts.map(({ text }) => text).join('\n\n')}
    >
      {parts.map((part, at) => (
        <div key={at} className="message-part">
          {renderPart(part)}
        </div>
      ))}
      {parts.length === 0 && <span className="muted">Empty</span>}
      {more}
    </Card>
  );
}

interface MessagesProps {
  messages: Message[];
  links?: ToolLinks;
  /** The messages before this one are history, and get less room. */
  firstNew?: number;
  /** The position of the first in the whole conversation. */
  from?: number;
}

export function Messages({ messages, links = NO_LINKS, firstNew = 0, from = 0 }: MessagesProps): ReactElement[] {
  return messages.map((message, at) => (
    <MessageCard key={from + at} message={message} links={links} isOld={from + at < firstNew} />
  ));
}

const OPENING_MESSAGES = 2;
const MESSAGES_PER_STEP = 30;

interface ConversationProps {
  /** The model call. */
  node: NodeIndex;
  prompt: Message[];
  reply: Message[];
  /** Whether to start with the history folded, so that what is new to this call is on screen with its reply. */
  onlyNews: boolean;
}

export function Conversation({ node, prompt, reply, onlyNews }: ConversationProps): ReactElement {
  const { nodes } = useRun().run;
  const firstNew = prompt.findLastIndex(({ role }) => role === 'assistant') + 1;
  const [latest, setLatest] = useState(Math.min(MESSAGES_PER_STEP, prompt.length - (onlyNews ? firstNew : 0)));
  const links = useMemo((): ToolLinks => {
    const calls = [...prompt, ...reply].flatMap(({ parts }) =>
      parts.filter((part): part is ToolPart => part.type === 'call' && part.id !== ''),
    );
    const names = new Map(calls.map(({ id, name }) => [id, name]));
    const found = new Map<string, NodeIndex>();
    // Where an ID is used again, the call nearest to this node is meant.
    nodes.forEach(({ callId }, at) => {
      if (names.has(callId) && Math.abs(at - node) <= Math.abs((found.get(callId) ?? Infinity) - node))
        found.set(callId, at);
    });
    return { names, nodes: found };
  }, [nodes, node, prompt, reply]);

  const replyMark = useRef<HTMLParagraphElement>(null);
  const hidden = prompt.length - OPENING_MESSAGES - latest;
  const from = hidden > 1 ? OPENING_MESSAGES + hidden : 0;
  const shared = { links, firstNew };
  return (
    <>
      {prompt.length > OPENING_MESSAGES && reply.length > 0 && (
        <button className="link to-reply" onClick={() => replyMark.current!.scrollIntoView({ block: 'start' })}>
          Go to the reply ↓
        </button>
      )}
      {from > 0 && (
        <>
          <Messages {...shared} messages={prompt.slice(0, OPENING_MESSAGES)} />
          <button className="button small earlier" onClick={() => setLatest(latest + MESSAGES_PER_STEP)}>
            Show {plural(Math.min(hidden, MESSAGES_PER_STEP), 'earlier message')}
            {hidden > MESSAGES_PER_STEP && ` of ${formatCount(hidden)}`}
          </button>
        </>
      )}
      <Messages {...shared} messages={prompt.slice(from)} from={from} />
      {prompt.length > 0 && reply.length > 0 && (
        <p ref={replyMark} className="reply-mark">
          Reply
        </p>
      )}
      <Messages messages={reply.slice(-MESSAGES_PER_STEP)} links={links} />
    </>
  );
}
