import { createContext, use, useLayoutEffect, useRef, type RefObject } from 'react';

/** Something that the user can do from the keyboard. The shortcuts, their help and the palette all come from these. */
export interface Command {
  label: string;
  /** As `keyName` writes them. */
  keys?: string[];
  run: (event?: KeyboardEvent) => void;
}

/** The commands of the components on screen. Each source always holds those of its latest render. */
export type CommandSources = Set<RefObject<Command[]>>;

export const CommandsContext = createContext<CommandSources>(new Set());

export const allCommands = (sources: CommandSources): Command[] => [...sources].flatMap(({ current }) => current);

export function useCommands(commands: Command[]): void {
  const sources = use(CommandsContext);
  const source = useRef(commands);
  useLayoutEffect(() => {
    source.current = commands;
  });
  useLayoutEffect(() => {
    sources.add(source);
    return () => void sources.delete(source);
  }, [sources]);
}

/** `a`, `?`, `ArrowUp`, `Ctrl+k`. Shift is left out, so that a command can read it as "faster". */
function keyName(event: KeyboardEvent): string {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // Some layouts need AltGr, which reports as Ctrl and Alt, or Option to type a bracket.
  if (event.altKey) return /^[[\]]$/.test(key) ? key : `Alt+${key}`;
  return event.ctrlKey || event.metaKey ? `Ctrl+${key}` : key;
}

export function useShortcuts(sources: CommandSources): void {
  useLayoutEffect(() => {
    const handleKey = (event: KeyboardEvent): void => {
      const target = event.target instanceof Element ? event.target : document.body;
      if (event.defaultPrevented || !event.key || target.closest('dialog, [role="dialog"], [role="menu"]')) return;
      const name = keyName(event);
      if (target.closest('input:not([type="checkbox"]), textarea, select') && !name.startsWith('Ctrl+')) return;
      // A pane that scrolls by itself keeps its arrow keys.
      if (name.startsWith('Arrow') && target.closest('[data-own-arrows]')) return;
      const command = allCommands(sources).find(({ keys }) => keys?.includes(name));
      if (!command) return;
      event.preventDefault();
      command.run(event);
    };
    document.addEventListener('keydown', handleKey);
    return () => document.removeEventListener('keydown', handleKey);
  }, [sources]);
}

/** For a command that flips a switch. */
export const switchLabel = (name: string, isOn: boolean): string => `${name}: turn ${isOn ? 'off' : 'on'}`;
