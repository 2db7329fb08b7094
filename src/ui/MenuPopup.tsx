import { Check } from 'lucide-react';
import { useLayoutEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { createPortal } from 'react-dom';
import type { MenuEntry, MenuItem } from './MenuButton';
import './MenuPopup.css';

interface MenuPopupProps {
  anchor: HTMLElement;
  items: MenuEntry[];
  onClose: () => void;
}

const MARGIN_PX = 6;

function Item({ item, onClose }: { item: MenuItem; onClose: () => void }): ReactElement {
  const { label, href, target, onSelect, checked } = item;
  const choose = (): void => {
    if (checked === undefined) onClose();
    onSelect?.();
  };
  if (href !== undefined) {
    return (
      <a role="menuitem" href={href} target={target} rel="noopener noreferrer" onClick={choose}>
        {label}
      </a>
    );
  }
  if (!onSelect) {
    return (
      <div role="menuitem" aria-disabled>
        {label}
      </div>
    );
  }
  return (
    <button role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'} aria-checked={checked} onClick={choose}>
      {checked !== undefined && <Check visibility={checked ? 'visible' : 'hidden'} />}
      {label}
    </button>
  );
}

/** Plain elements, so that a menu on the trace page does not have to fetch antd. */
export default function MenuPopup({ anchor, items, onClose }: MenuPopupProps): ReactElement {
  const ref = useRef<HTMLDivElement>(null);

  // At every render, since items may arrive while it is open.
  useLayoutEffect(() => {
    const menu = ref.current!;
    menu.style.left = '0';
    const { left, top, bottom } = anchor.getBoundingClientRect();
    const [above, below] = [top - MARGIN_PX, innerHeight - bottom - MARGIN_PX];
    const goesBelow = menu.scrollHeight < below || below >= above;
    menu.style.maxHeight = `${goesBelow ? below : above}px`;
    menu.style.left = `${Math.max(MARGIN_PX, Math.min(left, innerWidth - menu.offsetWidth - MARGIN_PX))}px`;
    menu.style.top = `${goesBelow ? bottom + 2 : top - menu.offsetHeight - 2}px`;
  });

  useLayoutEffect(() => {
    const menu = ref.current!;
    menu.focus();
    return () => {
      if (menu.contains(document.activeElement)) anchor.focus();
    };
  }, [anchor]);

  useLayoutEffect(() => {
    const closeIfOutside = (event: Event): void => {
      const path = event.composedPath();
      if (!path.includes(ref.current!) && !path.includes(anchor)) onClose();
    };
    document.addEventListener('pointerdown', closeIfOutside);
    return () => document.removeEventListener('pointerdown', closeIfOutside);
  }, [anchor, onClose]);

  const handleKey = (event: KeyboardEvent): void => {
    event.stopPropagation();
    const choices = [...ref.current!.querySelectorAll<HTMLElement>('a, button')];
    const at = choices.indexOf(document.activeElement as HTMLElement);
    const moves: Record<string, number> = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 };
    if (event.key in moves) choices.at(moves[event.key] % choices.length)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') onClose();
    else return;
    event.preventDefault();
  };

  return createPortal(
    <div
      ref={ref}
      className="menu"
      role="menu"
      aria-label={anchor.title || anchor.innerText}
      tabIndex={0}
      onKeyDown={handleKey}
    >
      {items.map((item, index) =>
        item === 'divider' ? <hr key={index} /> : <Item key={index} item={item} onClose={onClose} />,
      )}
    </div>,
    anchor.closest('dialog, main') ?? document.body,
  );
}
