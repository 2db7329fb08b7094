// Facts about this page load. They are read once, so they last through navigation.

declare global {
  interface Window {
    getJaegerUiConfig?: () => unknown;
  }
}

/** Where index.html is, with a trailing slash. */
export const pageRoot: string = new URL('.', document.baseURI).href;

export const basePath: string = new URL(pageRoot).pathname;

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
