import { Fragment, type ReactElement } from 'react';
import { formatTags, parseTags, withWordsJoined } from '../../sources/tags';

interface TagsReadingProps {
  text: string;
  onChange: (text: string) => void;
}

/** Shows the conditions that the text stands for, where that is more than the one that was typed. */
export function TagsReading({ text, onChange }: TagsReadingProps): ReactElement {
  const conditions = Object.entries(parseTags(text).tags ?? {}).map(([key, value]) => formatTags({ [key]: value }));
  const joined = withWordsJoined(text);
  const isPlain = conditions.length === 0 || (conditions.length === 1 && text.includes('='));
  return (
    <div className="tags-reading muted" aria-live="polite">
      {!isPlain && (
        <p>
          Read as{' '}
          {conditions.map((condition, at) => (
            <Fragment key={at}>
              {at > 0 && ' and '}
              <code>{condition}</code>
            </Fragment>
          ))}
        </p>
      )}
      {joined && (
        <button type="button" className="link" onClick={() => onChange(joined)}>
          Did you mean <code>{joined}</code>?
        </button>
      )}
    </div>
  );
}
