import { useState, type ReactElement, type ReactNode } from 'react';
import { formatCount } from '../../../trace/wording';

/** A section that the user closed stays closed from one span to the next. */
const closedTitles = new Set<string>();

export function Section({ title, count, children }: { title: string; count: number; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(!closedTitles.has(title));
  const toggle = (): void => {
    if (!closedTitles.delete(title)) closedTitles.add(title);
    setOpen(!open);
  };
  if (count === 0) return null;
  return (
    <section aria-label={title}>
      <h3>
        <button aria-expanded={open} onClick={toggle}>
          {title} <span className="muted">{formatCount(count)}</span>
        </button>
      </h3>
      {open && children}
    </section>
  );
}

const PAGE_SIZE = 100;

/** The first part of a list that may be very long, and a button for the next. */
export function usePaged<T>(items: readonly T[]): [shown: T[], more: ReactElement | false] {
  const [count, setCount] = useState(PAGE_SIZE);
  const left = items.length - count;
  const more = left > 0 && (
    <button className="link show-more" onClick={() => setCount(count * 2)}>
      Show {formatCount(Math.min(left, count))} more{left > count && ` of ${formatCount(left)}`}
    </button>
  );
  return [items.slice(0, count), more];
}
