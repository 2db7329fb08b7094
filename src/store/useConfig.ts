import { createContext, use } from 'react';
import { DEFAULT_CONFIG, type UiConfig } from '../config/config';

/** Outside the store, since a JS config holds functions and regular expressions. */
export const ConfigContext = createContext<UiConfig>(DEFAULT_CONFIG);

export const useConfig = (): UiConfig => use(ConfigContext);

const OTEL_TERMS = {
  attributes: 'Attributes',
  resource: 'Resource',
  events: 'Events',
  links: 'Links',
  operation: 'Span name',
};

const JAEGER_TERMS: typeof OTEL_TERMS = {
  attributes: 'Tags',
  resource: 'Process',
  events: 'Logs',
  links: 'References',
  operation: 'Operation',
};

/** The words for a span's parts, by `useOpenTelemetryTerms`. */
export const useTerms = (): typeof OTEL_TERMS => (useConfig().useOpenTelemetryTerms ? OTEL_TERMS : JAEGER_TERMS);

/** The `target` for our own links that would open a new tab. */
export const useNewPageTarget = (): '_blank' | '_self' => (useConfig().forbidNewPage ? '_self' : '_blank');
