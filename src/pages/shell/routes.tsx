import type { ReactElement } from 'react';
import { matchPath } from 'react-router';
import { traceIdInUrl } from '../../store/pageUrls';
import { lazyComponent, type LazyComponent } from '../../ui/lazyComponent';
import { Waiting } from '../../ui/Status';

type Page = LazyComponent<object>;

const Loading = (): ReactElement => <Waiting title="Loading" />;

const page = (load: () => Promise<{ default: () => ReactElement | null }>): Page => lazyComponent(load, Loading);

const TracePage = page(() => import('../trace/TracePage'));
const ComparePage = page(() => import('../compare/ComparePage'));

/** A new path also goes into the pattern in index.html, which works out the prefix. */
const PAGES: Record<string, Page> = {
  '/search': page(() => import('../search/SearchPage')),
  '/analyze': page(() => import('../analyze/AnalyzePage')),
  '/diagnose': page(() => import('../diagnose/DiagnosePage')),
  '/dependencies': page(() => import('../dependencies/DependenciesPage')),
  '/deep-dependencies': page(() => import('../paths/PathsPage')),
  '/monitor': page(() => import('../monitor/MonitorPage')),
  '/quality-metrics': page(() => import('./NoQualityPage')),
  '/demo/draggable': page(() => import('../demo/DraggableDemoPage')),
};

export function pageFor(path: string): Page | undefined {
  if (traceIdInUrl(path) !== null) return TracePage;
  // Any other trace path has the separator of a comparison in it.
  if (matchPath('/trace/:pair', path)) return ComparePage;
  return Object.entries(PAGES).find(([pattern]) => matchPath(pattern, path))?.[1];
}
