import { DEFAULT_CONFIG, resolveConfig, type ResolvedConfig } from './config';

export interface ConfigSources {
  url: string;
  /** What Jaeger's server or a JS `UIConfig()` put in the page, or nothing. It wins without a request. */
  injected: () => unknown;
}

const TIMEOUT_MS = 10_000;

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const failure = (key: string, message: string): ResolvedConfig => ({
  config: DEFAULT_CONFIG,
  problems: [{ key, message }],
});

/** Null if there is no such file. */
async function fetchText(url: string): Promise<string | null> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const text = await response.text();
  // A single-page host answers for a missing file with its index page.
  return text.trimStart().startsWith('<') ? null : text;
}

async function loadFile(url: string): Promise<ResolvedConfig> {
  const name = url.replace(/[?#].*/, '').replace(/.*\//, '');
  try {
    const text = await fetchText(url);
    return resolveConfig(text === null ? {} : JSON.parse(text));
  } catch (error) {
    const fault = error instanceof SyntaxError ? 'is not valid JSON' : 'could not be loaded';
    return failure(name, `${fault}: ${reasonOf(error)}`);
  }
}

/** Never rejects: whatever cannot be read becomes a problem, and defaults stand in for it. */
export async function loadConfig({ url, injected }: ConfigSources): Promise<ResolvedConfig> {
  try {
    const raw = injected();
    if (raw !== null && raw !== undefined) return resolveConfig(raw);
  } catch (error) {
    return failure('UIConfig()', `failed: ${reasonOf(error)}`);
  }
  return loadFile(url);
}
