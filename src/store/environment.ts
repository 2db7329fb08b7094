// Facts about this page load. They are read once, so they last through navigation.

declare global {
  interface Window {
    getJaegerUiConfig?: () => unknown;
  }
}

/** Whether this is the viewer inside a shared HTML file. It has no server, and keeps its route after the `#`. */
export const isSharedFile: boolean = import.meta.env.MODE === 'single-file';

/** Where index.html is, with a trailing slash. A route may be added to it. */
export const pageRoot: string = isSharedFile ? `${location.href.split('#')[0]}#/` : new URL('.', document.baseURI).href;

export const basePath: string = isSharedFile ? '/' : new URL(pageRoot).pathname;

/** The current path without the prefix, such as `/trace/abc`. */
export const pagePath = (): string => location.pathname.slice(basePath.length - 1);

const firstParams = new URLSearchParams(location.search);
const embedded = firstParams.get('uiEmbed') === 'v0';
const embedFlag = (name: string): boolean => embedded && firstParams.get(name) === '1';

export const embed = {
  active: embedded,
  hideSearchGraph: embedFlag('uiSearchHideGraph'),
  collapseTitle: embedFlag('uiTimelineCollapseTitle'),
  hideMinimap: embedFlag('uiTimelineHideMinimap'),
  hideSummary: embedFlag('uiTimelineHideSummary'),
  theme: embedded ? (['light', 'dark'] as const).find((theme) => theme === firstParams.get('uiTheme')) : undefined,
};

/** The embedding options, which links within the app carry along so that a reload keeps them. */
export function embedParams(params: URLSearchParams): [string, string][] {
  return [...params].filter(([name]) => /^ui(Embed|Search|Timeline|Theme)/.test(name));
}

/** The current page without its embedding options. */
export function standaloneUrl(): string {
  const url = new URL(location.href);
  for (const [name] of embedParams(url.searchParams)) url.searchParams.delete(name);
  return url.href;
}
