import { Archive, Ellipsis, Keyboard, LoaderCircle, RefreshCw, Share2, SquareArrowOutUpRight } from 'lucide-react';
import { use, useState, type ReactElement } from 'react';
import { useNavigate } from 'react-router';
import type { ExportFormat } from '../../../sharing/exportFormats';
import { jsonUrls } from '../../../sources/urls';
import { embed, isSharedFile, standaloneUrl } from '../../../store/environment';
import { useAppDispatch } from '../../../store/hooks';
import { showNotice } from '../../../store/notices';
import { compareUrl } from '../../../store/pageUrls';
import { capabilities, sourceAddress } from '../../../store/source';
import { useConfig, useNewPageTarget } from '../../../store/useConfig';
import { IconButton } from '../../../ui/IconButton';
import { lazyComponent } from '../../../ui/lazyComponent';
import { MenuButton, type MenuEntry } from '../../../ui/MenuButton';
import { runJob } from '../../../worker/client';
import { toFailure } from '../../../worker/protocol';
import type { PaletteProps } from '../CommandPalette';
import { allCommands, CommandsContext, useCommands, type Command } from '../commands';
import { useTraceView } from '../context';
import type { TraceScreenProps } from '../TraceScreen';

const CommandPalette = lazyComponent(() => import('../CommandPalette'));
const ShareDialog = lazyComponent(() => import('../share/ShareDialog'));

function ArchiveButton({ traceId }: { traceId: string }): ReactElement {
  const dispatch = useAppDispatch();
  const [pending, setPending] = useState(false);
  async function archive(): Promise<void> {
    setPending(true);
    try {
      await runJob('archiveTrace', traceId);
      dispatch(showNotice({ kind: 'info', text: 'The trace is archived.' }));
    } catch (error) {
      const { reason, message } = toFailure(error);
      dispatch(
        showNotice({ kind: reason === 'lacking' ? 'info' : 'error', text: `The trace was not archived. ${message}` }),
      );
    }
    setPending(false);
  }
  useCommands([{ label: 'Archive the trace', run: () => void archive() }]);
  return (
    <button className="button" disabled={pending} onClick={() => void archive()}>
      <Archive /> Archive
    </button>
  );
}

export function Actions({ source }: Pick<TraceScreenProps, 'source'>): ReactElement {
  const dispatch = useAppDispatch();
  const navigate = useNavigate();
  const { archiveEnabled, disableJsonView } = useConfig();
  const target = useNewPageTarget();
  const { trace } = useTraceView();
  const { traceId } = trace.table;
  const commandSources = use(CommandsContext);
  const [dialog, setDialog] = useState<PaletteProps['mode'] | 'share' | null>(null);
  const fromServer = !isSharedFile && trace.files.length === 0;
  // Behind nginx nothing says whether there is an archive, so the button is offered and a refusal is explained.
  const hasArchive = capabilities.archive ?? true;

  const save = async (format: ExportFormat): Promise<void> =>
    (await import('../../files/exportTrace')).saveTrace(dispatch, { handle: trace.handle }, format);
  const copy = async (): Promise<void> =>
    (await import('../share/copyMarkdown')).copyMarkdown(dispatch, { handle: trace.handle });
  const compare = {
    label: 'Compare with another trace',
    run: () => void navigate(compareUrl(traceId, '', [traceId])),
  };
  const inMenu: Command[] = [
    ...(isSharedFile ? [] : [compare]),
    { label: 'Copy as Markdown', run: () => void copy() },
    { label: 'Download as Jaeger JSON', run: () => void save('jaeger') },
    { label: 'Download as OTLP JSON', run: () => void save('otlp') },
  ];
  useCommands([
    ...inMenu,
    { label: 'Share', run: () => setDialog('share') },
    ...(isSharedFile ? [] : [{ label: 'Refresh the trace', keys: ['r'], run: source.reload }]),
    { label: 'Command palette', keys: ['Ctrl+k'], run: () => setDialog('palette') },
    { label: 'Keyboard shortcuts', keys: ['?'], run: () => setDialog('help') },
  ]);

  function menu(): MenuEntry[] {
    const { json, unadjusted } = jsonUrls(sourceAddress, traceId);
    const jsonLinks = [
      { label: 'Trace JSON', href: json, target },
      ...(unadjusted ? [{ label: 'Trace JSON (unadjusted)', href: unadjusted, target }] : []),
    ];
    return [
      ...inMenu.map(({ label, run }) => ({ label, onSelect: run })),
      ...(fromServer && !disableJsonView ? jsonLinks : []),
      'divider',
      { label: 'Command palette (Ctrl+K)', onSelect: () => setDialog('palette') },
    ];
  }

  return (
    <>
      {fromServer && archiveEnabled && hasArchive && !embed.active && <ArchiveButton traceId={traceId} />}
      {!embed.active && (
        <button className="button" onClick={() => setDialog('share')}>
          <Share2 /> Share
        </button>
      )}
      {isSharedFile ? null : source.loading ? (
        <IconButton icon={LoaderCircle} className="spinning" label="Cancel the refresh" onClick={source.cancel} />
      ) : (
        <IconButton icon={RefreshCw} label="Refresh" onClick={source.reload} />
      )}
      <IconButton
        icon={Keyboard}
        className="for-keyboards"
        label="Keyboard shortcuts"
        onClick={() => setDialog('help')}
      />
      {embed.active ? (
        <a
          className="button quiet icon"
          href={standaloneUrl()}
          target={target}
          aria-label="Open the full page"
          title="Open the full page"
        >
          <SquareArrowOutUpRight />
        </a>
      ) : (
        <MenuButton className="button quiet icon" label="More actions" items={menu}>
          <Ellipsis />
        </MenuButton>
      )}
      {dialog === 'share' && <ShareDialog onClose={() => setDialog(null)} />}
      {dialog && dialog !== 'share' && (
        <CommandPalette
          key={dialog}
          mode={dialog}
          commands={allCommands(commandSources)}
          onClose={() => setDialog(null)}
        />
      )}
    </>
  );
}
