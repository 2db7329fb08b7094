import { Scissors } from 'lucide-react';
import { memo, useMemo, useRef, useState, type ReactElement } from 'react';
import { closeJson } from '../../../analysis/agents/closeJson';
import { isObject, parseLoosely, textOf } from '../../../analysis/agents/looseJson';
import { useParam } from '../../../store/urlParams';
import { plural } from '../../../trace/wording';
import { isJsonText, JsonView } from '../../../ui/json/JsonView';
import { lazyComponent } from '../../../ui/lazyComponent';
import { useSize } from '../../../ui/useSize';
import { CrashGuard } from '../../status/CrashGuard';
import { suitsMarkdown } from './suitsMarkdown';

/** How much of a text shows before the user asks for the rest. */
export type Room = 'glimpse' | 'short' | 'tall' | 'all';

const ROOM_PX: Record<Room, number> = { glimpse: 56, short: 120, tall: 380, all: Infinity };

/** A text is not clipped if that would hide less than this height. */
const MIN_CLIPPED_PX = 50;

const FIRST_CHARACTERS = 20_000;
const CHARACTERS_PER_STEP = 100_000;

const Plain = ({ text }: { text: string }): ReactElement => <div className="run-plain">{text}</div>;

const Markdown = lazyComponent(() => import('./Markdown'), Plain);

const MAX_FIELDS = 30;
const MAX_ONE_LINE_LENGTH = 56;

/** Code and documents among a tool's arguments read better with their line breaks than as JSON strings. */
function Json({ text }: { text: string }): ReactElement {
  const fields = useMemo(() => {
    const value = text.includes('\\n') ? parseLoosely(text)?.value : null;
    const entries = isObject(value) ? Object.entries(value) : [];
    const hasLines = entries.some(([, member]) => typeof member === 'string' && member.trim().includes('\n'));
    return hasLines && entries.length <= MAX_FIELDS ? entries : null;
  }, [text]);
  if (!fields && text.length <= MAX_ONE_LINE_LENGTH) return <pre>{text}</pre>;
  if (!fields) return <JsonView text={text} />;
  return (
    <dl className="json-fields">
      {fields.map(([key, value]) => (
        <div key={key}>
          <dt>{key}</dt>
          <dd>
            <JsonView text={value === null ? 'null' : textOf(value)} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface TextProps {
  text: string;
  /** What it is if it is not JSON: a model's Markdown, words to show as typed, or a program's output. */
  as: 'markdown' | 'typed' | 'data';
  room: Room;
}

function Formatted({ text, as, isWhole }: Omit<TextProps, 'room'> & { isWhole: boolean }): ReactElement {
  if (isJsonText(text)) return <Json text={text} />;
  const closed = closeJson(text);
  if (!closed) {
    if (as === 'data') return <pre>{text}</pre>;
    return as === 'markdown' && suitsMarkdown(text) ? <Markdown text={text} /> : <Plain text={text} />;
  }
  return (
    <>
      <Json text={closed.json} />
      {isWhole && (
        <p className="cut-off">
          <Scissors /> This JSON was cut off here. {closed.rest && <code>{closed.rest}</code>}
        </p>
      )}
    </>
  );
}

/** Any text of a run, of any length: as Markdown, JSON or plain text, or raw if the URL says so. */
export const Text = memo(function Text({ text, as, room }: TextProps): ReactElement {
  const raw = useParam('raw') !== '';
  const [isOpen, setOpen] = useState(false);
  const [limit, setLimit] = useState(FIRST_CHARACTERS);
  const body = useRef<HTMLDivElement>(null);
  const isTall = useSize(body).height > ROOM_PX[room] + MIN_CLIPPED_PX;
  const isClipped = isTall && !isOpen;
  const isWhole = text.length <= limit;
  const content = useMemo(() => {
    const shown = isWhole ? text : text.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
    if (raw) return <pre>{shown}</pre>;
    return (
      <CrashGuard resetKey={shown} fallback={<Plain text={shown} />}>
        <Formatted text={shown} as={as} isWhole={isWhole} />
      </CrashGuard>
    );
  }, [text, as, raw, limit, isWhole]);
  return (
    <div className="run-text">
      <div
        className={isClipped ? 'clipped' : undefined}
        style={{ maxHeight: isClipped ? ROOM_PX[room] : undefined }}
        onFocus={() => setOpen(true)}
      >
        <div ref={body}>{content}</div>
      </div>
      {!isWhole && !isClipped && (
        <button className="link" onClick={() => setLimit(limit + CHARACTERS_PER_STEP)}>
          Show more ({plural(text.length - limit, 'character')} left)
        </button>
      )}
      {isTall && (
        <button className="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Collapse' : `Expand (${plural(text.length, 'character')})`}
        </button>
      )}
    </div>
  );
});
