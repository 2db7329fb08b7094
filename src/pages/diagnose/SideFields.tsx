import { ArrowLeftRight } from 'lucide-react';
import { createContext, use, type ReactElement, type ReactNode } from 'react';
import { SIDES, type Side } from '../../analysis/diagnosis/report';
import { BEFORE_AND_AFTER } from '../../analysis/diagnosis/sideWords';
import { pushParams } from '../../store/urlParams';
import { IconButton } from '../../ui/IconButton';
import type { SideChoice } from '../../worker/diagnosis/request';
import { PickerBar } from '../toolbar/Picker';
import { choiceParams } from './diagnoseUrl';

export const SideWordsContext = createContext(BEFORE_AND_AFTER);

export const choose = (choice: SideChoice): void => pushParams(choiceParams(choice));

export function SideName({ side }: { side: Side }): ReactElement {
  return (
    <span className="side-name">
      <i className={`swatch ${side}`} />
      {use(SideWordsContext).names[side]}
    </span>
  );
}

interface SideFieldsProps {
  /** Comes before the two sides. */
  lead?: ReactNode;
  fieldsOf: (side: Side) => ReactNode;
  /** The same choice the other way round. */
  swapped?: SideChoice;
  children?: ReactNode;
}

/** A bar with the fields of each side. */
export function SideFields({ lead, fieldsOf, swapped, children }: SideFieldsProps): ReactElement {
  return (
    <PickerBar className="side-fields">
      {lead}
      {SIDES.map((side) => (
        <div key={side} className="side-field" role="group" aria-label={BEFORE_AND_AFTER.names[side]} data-takes={side}>
          <SideName side={side} />
          {fieldsOf(side)}
        </div>
      ))}
      {swapped && <IconButton icon={ArrowLeftRight} label="Swap the sides" onClick={() => choose(swapped)} />}
      {children}
    </PickerBar>
  );
}
