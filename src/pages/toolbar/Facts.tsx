import type { ReactElement } from 'react';
import './Facts.css';

/** A toolbar's remarks, which take the room that is left. Those that do not fit are left out, the last first. */
export function Facts({ facts }: { facts: (string | false | undefined)[] }): ReactElement {
  const texts = facts.filter(Boolean).map((fact, at) => (at > 0 ? ` · ${fact}` : fact));
  return (
    <span className="toolbar-facts muted numeric" title={texts.join('')}>
      {texts.map((text, at) => (
        <span key={at}>{text}</span>
      ))}
    </span>
  );
}
