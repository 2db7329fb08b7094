import { capabilities, servedSource } from '../../store/environment';

/** `spoor serve` has a fixed set of traces, which it finds whatever their date. */
export const isFixedSet = servedSource === 'samples' || servedSource === 'files';

export const canSearchAllServices =
  isFixedSet || servedSource === 'receiver' || capabilities.searchWithoutServiceName === true;

/** The embedding options, which links within the app carry along so that a reload keeps them. */
export function embedParams(params: URLSearchParams): [string, string][] {
  return [...params].filter(([name]) => /^ui(Embed|Search|Timeline|Theme)/.test(name));
}
