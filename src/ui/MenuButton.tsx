import { useState, type ReactElement, type ReactNode } from 'react';
import { lazyComponent } from './lazyComponent';

/** With neither `href` nor `onSelect`, an item is plain text. */
export interface MenuItem {
  label: ReactNode;
  href?: string;
  target?: string;
  onSelect?: () => void;
  /** Given for an item that is switched on and off. The menu stays open when it is chosen. */
  checked?: boolean;
}

export type MenuEntry = MenuItem | 'divider';

interface MenuButtonProps {
  /** Called when the menu opens, so that a closed one costs nothing. */
  items: () => MenuEntry[];
  /** The accessible name, for a button that shows only an icon. */
  label?: string;
  className?: string;
  children: ReactNode;
}

const MenuPopup = lazyComponent(() => import('./MenuPopup'));

export function MenuButton({ items, label, className = 'button', children }: MenuButtonProps): ReactElement {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  return (
    <>
      <button
        type="button"
        className={className}
        aria-label={label}
        title={label}
        aria-haspopup="menu"
        aria-expanded={anchor !== null}
        onClick={({ currentTarget }) => setAnchor(anchor ? null : currentTarget)}
      >
        {children}
      </button>
      {anchor && <MenuPopup anchor={anchor} items={items()} onClose={() => setAnchor(null)} />}
    </>
  );
}
