import { X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { pushParams, useParam } from '../../store/urlParams';
import { PickerBar } from '../toolbar/Picker';
import { SourceChoice, type Source } from '../toolbar/source';
import { NO_CHOICE } from './diagnoseUrl';

/** A condition that came along from the search page. A click drops its parameters. */
export function Condition({ text, names }: { text: string; names: string[] }): ReactNode {
  const drop = (): void => pushParams(Object.fromEntries(names.map((name) => [name, ''])));
  return (
    text && (
      <button className="chip accent condition" aria-label={`Remove the condition ${text}`} title={text} onClick={drop}>
        <span className="truncate">{text}</span>
        <X />
      </button>
    )
  );
}

interface SetBarProps {
  tabs: ReactNode;
  /** Left out where there is only one. */
  source?: Source;
  children?: ReactNode;
}

/** Says which traces are compared, and how. */
export function SetBar({ tabs, source, children }: SetBarProps): ReactElement {
  const words = useParam('name');
  return (
    <div className="diagnose-head">
      {tabs}
      <PickerBar className="set-bar">
        {source && (
          <SourceChoice value={source} onChange={(to) => pushParams({ ...NO_CHOICE, source: to, file: '' })} />
        )}
        {children}
        <Condition text={words && `named “${words}”`} names={['name']} />
      </PickerBar>
    </div>
  );
}
