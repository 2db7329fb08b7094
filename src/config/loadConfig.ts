import type { ConfigProblem, ResolvedConfig } from './config';

interface ConfigSources {
  url: string;
  /** What Jaeger's server or a JS `UIConfig()` put in the page, or nothing. It wins without a request. */
  injected: () => unknown;
}

const TIMEOUT_MS = 10_000;

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** What the source held, or why nothing could be read from it. */
interface Reading {
  raw: unknown;
  fault?: ConfigProblem;
}

const failure = (key: string, message: string): Reading => ({ raw: {}, fault: { key, message } });

/** Null if there is no such file. */
async function fetchText(url: string): Promise<string | null> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const text = await response.text();
  // A single-page host answers for a missing file with its index page.
  return text.trimStart().startsWith('<') ? null : text;
}

async function readFile(url: string): Promise<Reading> {
  const name = url.replace(/[?#].*/, '').replace(/.*\//, '');
  try {
    const text = await fetchText(url);
    return { raw: text === null ? {} : JSON.parse(text) };
  } catch (error) {
    const fault = error instanceof SyntaxError ? 'is not valid JSON' : 'could not be loaded';
    return failure(name, `${fault}: ${reasonOf(error)}`);
  }
}

async function read({ url, injected }: ConfigSources): Promise<Reading> {
  try {
    const raw = injected();
    if (raw !== null && raw !== undefined) return { raw };
  } catch (error) {
    return failure('UIConfig()', `failed: ${reasonOf(error)}`);
  }
  return readFile(url);
}

/** Whatever cannot be read becomes a problem, and defaults stand in for it. */
export async function loadConfig(sources: ConfigSources): Promise<ResolvedConfig> {
  // The request does not wait for the schema's code to load.
  const [{ raw, fault }, { resolveConfig }] = await Promise.all([read(sources), import('./config')]);
  const { config, problems } = resolveConfig(raw);
  return { config, problems: fault ? [fault] : problems };
}
