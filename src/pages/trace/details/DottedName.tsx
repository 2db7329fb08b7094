import { Fragment, type ReactNode } from 'react';

/** About what the narrowest column of keys holds. */
const MAX_UNBROKEN = 16;
/** A longer text is no name, and is not worth an element for each dot. */
const MAX_LENGTH = 500;

/** A key, a name or a URL that wraps after a dot, or else after an underscore of a part too long for a line. */
export function DottedName({ text }: { text: string }): ReactNode {
  if (text.length <= MAX_UNBROKEN || text.length > MAX_LENGTH) return text;
  const parts = text.split(/(?<=[./])/).flatMap((part) => (part.length > MAX_UNBROKEN ? part.split(/(?<=_)/) : part));
  return parts.map((part, at) => (
    <Fragment key={at}>
      {at > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
