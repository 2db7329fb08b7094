import type { ReactElement } from 'react';
import { formatCount } from '../../trace/wording';
import type { SideChoice } from '../../worker/diagnosis/request';
import type { OpenedFile } from '../../worker/files/fileJobs';
import { offerFiles } from '../files/FileIntake';
import { OpenFilesButton } from '../files/OpenFilesButton';
import { ListPicker, withSide } from './ListPicker';
import { choose, SideFields } from './SideFields';

interface FileFieldsProps {
  files: OpenedFile[];
  choice: Extract<SideChoice, { by: 'files' }>;
}

export function FileFields({ files, choice }: FileFieldsProps): ReactElement {
  const options = files.map(({ id, name, traces }) => ({ value: id, label: `${name} (${formatCount(traces)})` }));
  return (
    <SideFields
      swapped={{ ...choice, before: choice.after, after: choice.before }}
      fieldsOf={(side) => (
        <ListPicker
          label={`Files ${side}`}
          blank="Choose files"
          options={options}
          values={choice[side]}
          onChange={(ids) => choose(withSide(choice, side, ids))}
        />
      )}
    >
      <OpenFilesButton onPick={offerFiles} />
    </SideFields>
  );
}
