// Where this page's traces come from. It is settled before anything is rendered.
import type { UiConfig } from '../config/config';
import { capabilitiesOf, type Capabilities, type SourceAddress, type SourceKind } from '../sources/kinds';
import { configureWorker } from '../worker/client';
import { pageRoot } from './environment';

declare global {
  interface Window {
    /** A key is missing where the server did not say, as behind nginx. */
    getJaegerBackendCapabilities?: () => Partial<
      Record<'archiveStorage' | 'metricsStorage' | 'searchWithoutServiceName', boolean>
    >;
  }
}

/** What `spoor serve` is serving. Undefined under any other server. */
const served = document.querySelector<HTMLMetaElement>('meta[name="spoor-source"]')?.content as SourceKind | undefined;

function capabilitiesAt({ kind, url, isServed }: SourceAddress): Capabilities {
  // The page's server speaks only for its own API.
  const isOwn = isServed || (kind === 'jaeger' && url === pageRoot);
  const stated = (isOwn && window.getJaegerBackendCapabilities?.()) || {};
  const usual = capabilitiesOf(kind);
  return {
    ...usual,
    allServices: stated.searchWithoutServiceName ?? usual.allServices,
    archive: stated.archiveStorage ?? usual.archive,
    metrics: stated.metricsStorage ?? usual.metrics,
  };
}

/** Until the configuration has come, a Jaeger beside the page is assumed, so that a trace can be asked for at once. */
export let sourceAddress: SourceAddress = { kind: served ?? 'jaeger', url: pageRoot, isServed: served !== undefined };
export let capabilities = capabilitiesAt(sourceAddress);
configureWorker({ type: 'connect', address: sourceAddress });

/** Tells whether that is another source than was assumed. */
export function applyStoreConfig({ type, url }: UiConfig['store']): boolean {
  const address = { kind: type, url: new URL(url, pageRoot).href.replace(/\/?$/, '/') };
  if (served || (address.kind === sourceAddress.kind && address.url === sourceAddress.url)) return false;
  [sourceAddress, capabilities] = [address, capabilitiesAt(address)];
  configureWorker({ type: 'connect', address });
  return true;
}
