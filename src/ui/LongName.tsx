import type { ReactElement } from 'react';
import './LongName.css';
import { qualifiedParts } from './nameParts';
import { NO_NAME } from './NoName';

const MAX_CHARACTERS = 300;
const KEPT_AT_END = 12;

/** Long names tend to differ only at their ends. So a dotted name or a route loses its start, and another its middle. */
export function LongName({ name, className = '' }: { name: string; className?: string }): ReactElement {
  if (name.trim() === '') return NO_NAME;
  if (name.length < 2 * KEPT_AT_END) return <span className={`truncate ${className}`}>{name}</span>;
  const parts = name.length <= MAX_CHARACTERS && qualifiedParts(name);
  if (parts) {
    return (
      <span className={`long-name ${className}`}>
        {parts.verb}
        <span className="cut-start">
          <bdi dir="ltr">
            {parts.verb ? parts.qualifier : <span className="muted">{parts.qualifier}</span>}
            {parts.rest}
          </bdi>
        </span>
      </span>
    );
  }
  const end = Array.from(name.slice(-2 * KEPT_AT_END))
    .slice(-KEPT_AT_END)
    .join('');
  return (
    <span className={`long-name ${className}`}>
      <span>{name.slice(0, Math.min(MAX_CHARACTERS, name.length - end.length))}</span>
      <span>{name.length - end.length > MAX_CHARACTERS ? `…${end}` : end}</span>
    </span>
  );
}
