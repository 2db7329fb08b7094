// Where this page's traces come from. It is settled before anything is rendered.
import { capabilitiesOf, type Capabilities, type SourceAddress, type SourceKind } from '../sources/kinds';
import { selectSource } from '../worker/client';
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

function capabilitiesAt({ kind }: SourceAddress): Capabilities {
  const stated = window.getJaegerBackendCapabilities?.() ?? {};
  const usual = capabilitiesOf(kind);
  return {
    ...usual,
    allServices: stated.searchWithoutServiceName ?? usual.allServices,
    archive: stated.archiveStorage ?? usual.archive,
    metrics: stated.metricsStorage ?? usual.metrics,
  };
}

export const sourceAddress: SourceAddress = { kind: served ?? 'jaeger', url: pageRoot, isServed: served !== undefined };
export const capabilities = capabilitiesAt(sourceAddress);
selectSource(sourceAddress);
