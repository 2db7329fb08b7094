import { ArrowLeft, ChevronDown, ChevronRight, ExternalLink } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { useNavigate } from 'react-router';
import { traceLinks } from '../../../config/links';
import { embed } from '../../../store/environment';
import { entryIndex } from '../../../store/history';
import { useConfig, useNewPageTarget } from '../../../store/useConfig';
import { CopyButton } from '../../../ui/CopyButton';
import { IconButton } from '../../../ui/IconButton';
import { MenuButton } from '../../../ui/MenuButton';
import { useShortId } from '../../../store/useShortId';
import { useTraceView } from '../context';
import { FindingsSlot } from '../findings/FindingsSlot';
import type { TraceScreenProps } from '../TraceScreen';
import type { Find } from '../useFind';
import { Actions } from './Actions';
import { Facts } from './Facts';
import { FindBox } from './FindBox';
import { useFlagCommands } from './flaggedSpans';
import './header.css';
import { Minimap } from './Minimap';

/** A sentence tells the most at its start, and a route or a dotted name at its end. */
const isSentence = (name: string): boolean => name.split(' ', 3).length > 2;

function TraceLinks(): ReactElement | null {
  const config = useConfig();
  const target = useNewPageTarget();
  const { table } = useTraceView().trace;
  const links = useMemo(() => traceLinks(config, table), [config, table]);
  if (links.length === 0) return null;
  if (links.length > 1) {
    return (
      <MenuButton items={() => links.map(({ url, text }) => ({ label: text, href: url, target }))}>
        <ExternalLink /> Links
      </MenuButton>
    );
  }
  const [{ url, text }] = links;
  return (
    <a className="button trace-link" href={url} target={target} rel="noopener noreferrer" title={text}>
      <ExternalLink /> <span className="truncate">{text}</span>
    </a>
  );
}

/** Goes back past the entries that this page added, if there was a page of ours before it. */
function BackButton(): ReactElement | null {
  const navigate = useNavigate();
  const [arrivedAt] = useState(entryIndex);
  if (arrivedAt === 0) return null;
  const goBack = (): void => void navigate(Math.min(-1, arrivedAt - entryIndex() - 1));
  return <IconButton icon={ArrowLeft} label="Back" onClick={goBack} />;
}

export function Header({ find, source }: { find: Find; source: TraceScreenProps['source'] }): ReactElement {
  const { overview, notices, table } = useTraceView().trace;
  const shortId = useShortId();
  const [collapsed, setCollapsed] = useState(embed.collapseTitle);
  useFlagCommands();
  return (
    <div className="trace-header">
      <div className="title-row">
        <BackButton />
        <IconButton
          icon={collapsed ? ChevronRight : ChevronDown}
          label={collapsed ? 'Show the summary' : 'Hide the summary'}
          aria-expanded={!collapsed}
          onClick={() => setCollapsed(!collapsed)}
        />
        <div className="trace-title">
          <h1 className={isSentence(overview.rootOperation) ? 'truncate' : 'truncate cut-start'} title={overview.name}>
            <bdi dir="ltr">
              <span className="muted">{overview.rootService}:</span> {overview.rootOperation}
            </bdi>
          </h1>
          <code className="muted" title={overview.traceId}>
            {shortId(overview.traceId)}
          </code>
        </div>
        <CopyButton label="Copy the trace ID" text={() => overview.traceId} />
        <span className="spacer" />
        <TraceLinks />
        <FindBox find={find} />
        <Actions source={source} />
      </div>
      {[...new Set([...notices, ...table.warnings])].slice(0, 5).map((notice) => (
        <p key={notice} className="trace-notice" role="note">
          {notice}
        </p>
      ))}
      {!collapsed && !embed.hideSummary && <Facts />}
      {!collapsed && !(embed.hideMinimap && embed.hideSummary) && (
        <div className="overview">
          {!embed.hideMinimap && <Minimap />}
          {!embed.hideSummary && <FindingsSlot />}
        </div>
      )}
    </div>
  );
}
