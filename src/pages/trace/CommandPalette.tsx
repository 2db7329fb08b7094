import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { Command } from './commands';
import './CommandPalette.css';

export interface PaletteProps {
  /** `help` lists only what has a key. */
  mode: 'palette' | 'help';
  commands: Command[];
  onClose: () => void;
}

const KEY_CAPS: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

const OTHER_INPUT: Pick<Command, 'label' | 'keys'>[] = [
  { label: 'Pan and zoom ten times as far', keys: ['Shift'] },
  { label: 'Zoom around the pointer', keys: ['Ctrl+wheel', 'pinch'] },
  { label: 'Pan', keys: ['Shift+wheel'] },
  { label: 'In the rows: move', keys: ['ArrowUp', 'ArrowDown', 'PgUp', 'PgDn', 'Home', 'End'] },
  { label: 'In the rows: collapse, expand', keys: ['ArrowLeft', 'ArrowRight'] },
  { label: 'In the rows: open or close details', keys: ['Enter'] },
];

function Line({ label, keys = [] }: Pick<Command, 'label' | 'keys'>): ReactElement {
  return (
    <>
      <span className="spacer">{label}</span>
      {keys.map((key) => (
        <kbd key={key}>{KEY_CAPS[key] ?? key.replace(/\+[a-z]$/, (letter) => letter.toUpperCase())}</kbd>
      ))}
    </>
  );
}

function Help({ commands, onClose }: PaletteProps): ReactElement {
  return (
    <>
      <header>
        <h2>Keyboard shortcuts</h2>
        <button className="button" onClick={onClose}>
          Close
        </button>
      </header>
      <ul className="shortcuts" tabIndex={0}>
        {[...commands.filter(({ keys }) => keys), ...OTHER_INPUT].map((command) => (
          <li key={command.label}>
            <Line {...command} />
          </li>
        ))}
      </ul>
    </>
  );
}

function Palette({ commands, onClose }: PaletteProps): ReactElement {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const words = text.toLowerCase().split(/\s+/);
  const shown = commands.filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
  const run = (command: Command | undefined): void => {
    if (!command) return;
    onClose();
    command.run();
  };
  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') run(shown[active]);
    else if (event.key === 'ArrowDown') setActive((active + 1) % shown.length || 0);
    else if (event.key === 'ArrowUp') setActive((active + shown.length - 1) % shown.length || 0);
    else return;
    event.preventDefault();
  };
  return (
    <>
      <input
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls="commands"
        aria-activedescendant={shown.length > 0 ? `command-${active}` : undefined}
        placeholder="Type a command"
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setActive(0);
        }}
        onKeyDown={handleKey}
      />
      <ul id="commands" role="listbox" aria-label="Commands">
        {shown.map((command, index) => (
          <li
            key={index}
            id={`command-${index}`}
            role="option"
            aria-selected={index === active}
            ref={index === active ? (item) => void item?.scrollIntoView({ block: 'nearest' }) : undefined}
            onClick={() => run(command)}
          >
            <Line {...command} />
          </li>
        ))}
      </ul>
      {shown.length === 0 && <p className="muted">No command has these words.</p>}
    </>
  );
}

export default function CommandPalette(props: PaletteProps): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  // Closed at once, so that the focus is back before a command moves it.
  const close = (): void => {
    dialog.current!.close();
    props.onClose();
  };
  return (
    <dialog
      ref={dialog}
      className={`palette ${props.mode}`}
      aria-label={props.mode === 'help' ? 'Keyboard shortcuts' : 'Command palette'}
      onCancel={close}
      onClick={(event) => event.target === dialog.current && close()}
    >
      {props.mode === 'help' ? <Help {...props} onClose={close} /> : <Palette {...props} onClose={close} />}
    </dialog>
  );
}
