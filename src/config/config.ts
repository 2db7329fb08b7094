import type * as z from 'zod/mini';
import { keepValid, valueAt, type ConfigProblem } from './keepValid';
import { configSchema } from './schema';

export type { ConfigProblem };

/** Every default is filled in, and deprecated keys have moved to their current names. */
export type UiConfig = Omit<
  z.output<typeof configSchema>,
  'backendCapabilities' | 'dependenciesMenuEnabled' | 'gaTrackingID'
>;

export type LinkPattern = UiConfig['linkPatterns'][number];
export type MenuEntry = UiConfig['menu'][number];

export interface ResolvedConfig {
  config: UiConfig;
  problems: ConfigProblem[];
}

/** Each faulty key is named and dropped, and the rest applies. Unknown keys are ignored. */
export function resolveConfig(raw: unknown): ResolvedConfig {
  const { parsed, kept, problems } = keepValid(configSchema, raw);
  const { dependenciesMenuEnabled, gaTrackingID, ...config } = parsed;
  delete config.backendCapabilities;
  const isUnset = (...path: string[]): boolean => valueAt(kept, path) === undefined;
  if (dependenciesMenuEnabled !== undefined && isUnset('dependencies', 'menuEnabled')) {
    config.dependencies.menuEnabled = dependenciesMenuEnabled;
  }
  if (gaTrackingID !== undefined && isUnset('tracking', 'gaID')) config.tracking.gaID = gaTrackingID;
  config.scripts = config.scripts.filter(({ type }) => type === 'inline');
  // Model names come from traces, and one called `constructor` must not find a price.
  config.genai.prices = Object.assign(Object.create(null) as UiConfig['genai']['prices'], config.genai.prices);
  return { config, problems };
}

export const DEFAULT_CONFIG: UiConfig = resolveConfig({}).config;
