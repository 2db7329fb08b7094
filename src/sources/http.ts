import { FormatError } from '../formats/errors';
import { asObject, asObjects, asText, type Json } from '../formats/json/values';
import { readTraces, type TraceInput } from '../formats/readTraces';
import { chunksOf } from '../formats/streamChunks';
import { cutShort, htmlInstead, JaegerError, malformed, noSuchRoute, refusal, unreachable } from './errors';

/** A list repeats its parameter. Empty and undefined values are left out. */
export type Parameters = Record<string, string | number | boolean | readonly string[] | undefined>;

export interface RequestOptions {
  signal?: AbortSignal;
  /** Awaited after each chunk. What it throws ends the request. The total is null unless the server states it. */
  onChunk?: (receivedBytes: number, totalBytes: number | null) => void | Promise<void>;
}

const LONGEST_QUOTE = 400;

export function apiUrl(baseUrl: string, path: string, parameters: Parameters = {}): URL {
  const url = new URL(`api/${path}`, baseUrl);
  // Not URLSearchParams, whose + for a space some proxies pass on as a plus.
  url.search = Object.entries(parameters)
    .flatMap(([name, value]) => [value ?? []].flat().map((one) => [name, String(one)]))
    .filter(([, value]) => value !== '')
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join('&');
  return url;
}

const looksLikeHtml = (text: string): boolean => /^\s*</.test(text);

export function parseOrUndefined(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The messages in a classic envelope or a v3 error. */
export function errorMessagesIn(reply: Json | undefined): string[] {
  const { errors, error } = asObject(reply);
  return [...asObjects(errors), asObject(error)].map((one) => asText(one.msg ?? one.message)).filter(Boolean);
}

async function failureOf(url: URL, response: Response): Promise<JaegerError> {
  const { status } = response;
  // Jaeger labels its JSON errors as plain text, so the body decides.
  const body = await response.text().catch(() => '');
  const json = parseOrUndefined(body);
  const said = errorMessagesIn(json).join('; ');
  if (status === 404 && json === undefined) return looksLikeHtml(body) ? htmlInstead(url, status) : noSuchRoute(url);
  if (status >= 502 && status <= 504 && !said) return unreachable(url, status);
  return refusal(status, (said || (looksLikeHtml(body) ? '' : body.trim())).slice(0, LONGEST_QUOTE));
}

async function* receive(url: URL, { signal, onChunk }: RequestOptions, method: string): AsyncGenerator<Uint8Array> {
  const failAs = (error: JaegerError) => (): never => {
    signal?.throwIfAborted();
    throw error;
  };
  const response = await fetch(url, { method, signal }).catch(failAs(unreachable(url)));
  if (!response.ok) failAs(await failureOf(url, response))();
  if (!response.body) return;

  // The length of a compressed reply is not that of the bytes we see.
  const total = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length'));
  const chunks = chunksOf(response.body);
  const failAsCutShort = failAs(cutShort());
  let received = 0;
  try {
    for (;;) {
      const next = await chunks.next().catch(failAsCutShort);
      if (next.done) return;
      received += next.value.length;
      await onChunk?.(received, total || null);
      signal?.throwIfAborted();
      yield next.value;
    }
  } finally {
    await chunks.return(undefined);
  }
}

/** For replies that hold no spans. Fails with a `JaegerError`, or with the signal's reason. */
export async function requestJson(url: URL, options: RequestOptions = {}, method = 'GET'): Promise<Json> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of receive(url, options, method)) text += decoder.decode(chunk, { stream: true });
  const json = parseOrUndefined(text);
  if (json !== undefined) return json;
  if (looksLikeHtml(text)) throw htmlInstead(url);
  throw /^\s*([[{]|$)/.test(text) ? cutShort() : malformed(url, 'is not JSON');
}

/** Reads the spans as they arrive. Fails with a `JaegerError`, or with the signal's reason. */
export async function requestTraces(url: URL, options: RequestOptions = {}): Promise<TraceInput> {
  try {
    const input = await readTraces(receive(url, options, 'GET'));
    return { ...input, notices: input.notices.map((notice) => `The reply ${notice}`) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    if (error.reason === 'html') throw htmlInstead(url);
    if (error.reason === 'too-large') throw new JaegerError('malformed', `The reply ${error.message}`);
    throw error.reason === 'cut-short' || error.reason === 'empty' ? cutShort() : malformed(url, error.message);
  }
}
