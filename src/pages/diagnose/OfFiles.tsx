import { useEffect, useMemo, type ReactElement } from 'react';
import { SIDES, type Side } from '../../analysis/diagnosis/report';
import { pushParams, setParams, useUrlParams } from '../../store/urlParams';
import { useConfig } from '../../store/useConfig';
import { useFilesRevision, useOpenedFiles } from '../../store/useOpenedFiles';
import { plural } from '../../trace/wording';
import { Empty } from '../../ui/Status';
import type { SideChoice } from '../../worker/diagnosis/request';
import { offerFiles } from '../files/FileIntake';
import { useFileTaker } from '../files/fileTaker';
import { OpenFilesButton } from '../files/OpenFilesButton';
import { ListingStatus } from '../status/ListingStatus';
import { PageNotice } from '../status/PageNotice';
import { Comparison } from './Comparison';
import { choiceParams, readChoice } from './diagnoseUrl';
import { DiagnosisTabs } from './DiagnosisTabs';
import { FileFields } from './FileFields';
import { usualFileSides } from './fileSides';
import { Condition, SetBar } from './SetBar';

export function OfFiles(): ReactElement {
  const params = useUrlParams();
  const { latest, pending, failure } = useOpenedFiles();
  const revision = useFilesRevision();
  const canOpen = !useConfig().disableFileUploadControl;
  const files = latest?.files ?? [];
  const fileId = params.get('file') ?? undefined;
  const usual = useMemo(() => latest && usualFileSides(latest), [latest]);
  const asked = readChoice(params, usual && !fileId ? 'files' : 'time');
  const isOpen = (id: string): boolean => files.some((file) => file.id === id);
  const named = asked.by === 'files' ? [...asked.before, ...asked.after] : fileId ? [fileId] : [];
  const choice: SideChoice =
    asked.by !== 'files'
      ? asked
      : named.length === 0
        ? { ...asked, ...usual }
        : { ...asked, before: asked.before.filter(isOpen), after: asked.after.filter(isOpen) };

  // The default sides are written to the URL, so that they stay when another file is opened.
  const takesUsual = asked.by === 'files' && named.length === 0 && !pending && !params.has('by');
  useEffect(() => {
    if (takesUsual && usual) setParams({ by: 'files', ...usual });
  }, [takesUsual, usual]);

  useFileTaker({
    invitation: 'Drop to see what changed',
    take({ traceFileIds: fileIds }, target) {
      const aimedAt = target?.closest<HTMLElement>('[data-takes]')?.dataset.takes;
      const side = SIDES.find((one) => one === aimedAt);
      if (!side || choice.by !== 'files') return;
      const others = (one: Side): string[] => choice[one].filter((id) => !fileIds.includes(id));
      const sides = { before: others('before'), after: others('after'), [side]: [...others(side), ...fileIds] };
      pushParams(choiceParams({ ...choice, ...sides }));
    },
  });

  function content(): ReactElement {
    if (pending || failure) return <ListingStatus />;
    const open = canOpen && <OpenFilesButton onPick={offerFiles} />;
    if (files.length === 0) {
      return (
        <Empty title="No files are open" actions={open}>
          Open or drop two trace files, one from before and one from after, or one that spans the change. They stay in
          this browser.
        </Empty>
      );
    }
    const missing = named.filter((id) => !isOpen(id)).length;
    return (
      <>
        {latest?.problems.map((problem) => (
          <PageNotice key={problem}>{problem}</PageNotice>
        ))}
        {missing > 0 && (
          <PageNotice>
            This link names {plural(missing, 'file')} that this browser does not have open. Open the files, and choose
            them again.
          </PageNotice>
        )}
        {choice.by === 'files' && <FileFields files={files.filter(({ traces }) => traces > 0)} choice={choice} />}
        {choice.by === 'files' && SIDES.some((side) => choice[side].length === 0) ? (
          <Empty title="Choose the files of each side">
            Each side takes one file or several. Add opened files above, open more, or drop them on a side.
          </Empty>
        ) : (
          <Comparison set={{ type: 'files', fileId, revision }} choice={choice} />
        )}
      </>
    );
  }

  const only = choice.by !== 'files' && fileId && (files.find(({ id }) => id === fileId)?.name ?? 'A closed file');
  return (
    <>
      <SetBar tabs={<DiagnosisTabs current={choice.by} setParams={{ source: 'files' }} />} source="files">
        {only ? (
          <Condition text={only} names={['file']} />
        ) : (
          <span className="muted">{plural(files.length, 'file')}</span>
        )}
      </SetBar>
      {content()}
    </>
  );
}
