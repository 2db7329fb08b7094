import { useState, type ReactElement } from 'react';
import type { Contents, Field } from '../../../sharing/contents';
import { formatCount, plural } from '../../../trace/wording';

const FIRST_VALUES = 3;

function FieldRow({ field: { name, values, hasMore } }: { field: Field }): ReactElement {
  const [isOpen, setIsOpen] = useState(false);
  const shown = isOpen ? values : values.slice(0, FIRST_VALUES);
  const rest = values.length - FIRST_VALUES;
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        {shown.map((value) => (
          <code key={value}>{value}</code>
        ))}
        {isOpen && hasMore && <span className="muted">and others, too many to list</span>}
        {rest > 0 && (
          <button className="link" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
            {isOpen ? 'Show fewer' : `${formatCount(rest)}${hasMore ? '+' : ''} more`}
          </button>
        )}
      </dd>
    </div>
  );
}

/** Each field with its values. Those that hold only placeholders are named at the end. */
export function ContentsTable({ contents }: { contents: Contents }): ReactElement {
  const blank = contents.fields.filter(({ values }) => values.length === 0).map(({ name }) => name);
  return (
    <div className="share-contents" role="group" aria-label="Fields and their values" tabIndex={0}>
      <dl>
        {contents.fields.map((field) => field.values.length > 0 && <FieldRow key={field.name} field={field} />)}
        {blank.length > 0 && (
          <div>
            <dt>{plural(blank.length, 'field')} by name only</dt>
            <dd className="muted">{blank.join(', ')}</dd>
          </div>
        )}
      </dl>
      {contents.hasMoreFields && <p className="muted">There are other fields, too many to list.</p>}
    </div>
  );
}
