import { memo, type ReactElement, type ReactNode } from 'react';
import { isSafeUrl } from '../../trace/safeUrl';
import { highlightJson, type JsonPiece } from './highlightJson';
import './JsonView.css';

export { isJsonText } from './highlightJson';

/** Up to this many characters, not ending inside a surrogate pair. */
const PLAIN_CHUNK = /.{1,20000}/gsu;

function withLink(stringToken: string): ReactNode {
  const value = JSON.parse(stringToken) as string;
  if (!/^https?:\/\/\S+$/i.test(value) || !isSafeUrl(value)) return stringToken;
  return (
    <>
      "
      <a href={value} target="_blank" rel="noopener noreferrer">
        {stringToken.slice(1, -1)}
      </a>
      "
    </>
  );
}

function renderPiece({ text, className }: JsonPiece, index: number): ReactNode {
  if (!className) return text;
  return (
    <span key={index} className={className}>
      {className === 'json-markup-string' ? withLink(text) : text}
    </span>
  );
}

/** In chunks, so that the browser lays out only the part of a long text that is on screen. */
function renderPlain(text: string): ReactNode {
  const chunks = text.match(PLAIN_CHUNK) ?? [];
  if (chunks.length <= 1) return text;
  return chunks.map((chunk, index) => (
    <span key={index} className="json-plain-chunk">
      {chunk}
    </span>
  ));
}

/** Highlighted JSON in which every key and value reads as typed. Other text, and JSON past `HIGHLIGHT_LIMITS`, is plain. */
export const JsonView = memo(function JsonView({ text }: { text: string }): ReactElement {
  return <div className="json-markup">{highlightJson(text)?.map(renderPiece) ?? renderPlain(text)}</div>;
});
