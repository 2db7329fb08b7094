import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { Link, useLocation } from 'react-router';
import type { MenuEntry, UiConfig } from '../../config/config';
import { capabilities, sourceAddress } from '../../store/source';
import { useConfig } from '../../store/useConfig';
import { MenuButton } from '../../ui/MenuButton';
import { IdBox } from '../search/IdBox';
import { Brand } from './Brand';
import { ThemeSwitch } from './ThemeSwitch';

interface Tab {
  label: string;
  to: string;
  /** The paths on which the tab is the current one. */
  paths: RegExp;
  shown?: (config: UiConfig) => boolean;
}

const TABS: Tab[] = [
  { label: 'Search', to: '/search', paths: /^\/search/ },
  { label: 'Diagnose', to: '/diagnose', paths: /^\/(diagnose|analyze)/ },
  { label: 'Compare', to: '/trace/...', paths: /^\/trace\/.*\.\.\./ },
  {
    label: 'Services',
    to: '/dependencies',
    paths: /^\/dependencies/,
    shown: (config) => config.dependencies.menuEnabled,
  },
  {
    label: 'Paths',
    to: '/deep-dependencies',
    paths: /^\/deep-dependencies/,
    shown: (config) => config.deepDependencies.menuEnabled,
  },
  {
    label: 'Monitor',
    to: '/monitor',
    paths: /^\/monitor/,
    shown: (config) => capabilities.metrics ?? config.monitor.menuEnabled,
  },
];

function ConfiguredMenu({ entry }: { entry: MenuEntry }): ReactElement {
  const { label, items, url, anchorTarget } = entry;
  if (items) {
    const menuItems = items.map((item) => ({ label: item.label, href: item.url, target: item.anchorTarget }));
    return (
      <MenuButton className="button quiet" items={() => menuItems}>
        {label}
        <ChevronDown />
      </MenuButton>
    );
  }
  if (url === undefined) return <span className="muted truncate">{label}</span>;
  return (
    <a className="button quiet" href={url} target={anchorTarget} rel="noopener noreferrer">
      {label}
    </a>
  );
}

export function TopBar(): ReactElement {
  const config = useConfig();
  const { pathname } = useLocation();
  return (
    <header className="top-bar">
      <Link className="brand" to="/search">
        <Brand />
      </Link>
      <nav aria-label="Pages">
        {TABS.filter(({ shown }) => shown?.(config) ?? true).map(({ label, to, paths }) => (
          <Link key={to} className="tab" to={to} aria-current={paths.test(pathname) ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      {/* An open trace says for itself whether it is a sample; it may be from the user's own file. */}
      {sourceAddress.kind === 'samples' && !pathname.startsWith('/trace/') && (
        <span
          className="chip accent"
          title="Made-up traces. Give spoor serve some files or a store's URL to see your own."
        >
          Sample data
        </span>
      )}
      <span className="spacer" />
      <IdBox />
      {config.menu.map((entry, index) => (
        <ConfiguredMenu key={index} entry={entry} />
      ))}
      {config.themes.enabled && <ThemeSwitch />}
    </header>
  );
}
