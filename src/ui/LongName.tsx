import type { ReactElement } from 'react';
import './LongName.css';
import { NO_NAME } from './NoName';

const MOST_CHARACTERS = 300;
const KEPT_AT_END = 14;

/** A name that is cut in the middle where it does not fit, since long names tend to differ only at their ends. */
export function LongName({ name }: { name: string }): ReactElement {
  if (name.trim() === '') return NO_NAME;
  if (name.length < 2 * KEPT_AT_END) return <span className="truncate">{name}</span>;
  const end = Array.from(name.slice(-2 * KEPT_AT_END))
    .slice(-KEPT_AT_END)
    .join('');
  return (
    <span className="long-name">
      <span>{name.slice(0, Math.min(MOST_CHARACTERS, name.length - end.length))}</span>
      <span>{name.length - end.length > MOST_CHARACTERS ? `…${end}` : end}</span>
    </span>
  );
}
